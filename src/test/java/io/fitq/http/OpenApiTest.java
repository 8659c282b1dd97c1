package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.inference.Outcome;
import io.fitq.items.Leaderboard;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Rule;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.support.OpenSessions;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

class OpenApiTest {
  private static final HttpServer SERVER =
      new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, null));
  private static final Client CLIENT = Client.of(SERVER.url().getPort());

  private final String text = CLIENT.get("/openapi.yaml").body();
  private final JsonNode api = new ObjectMapper().valueToTree(new Yaml().load(text));

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @Test
  void servesTheFileInDocs() throws IOException {
    assertThat(text.lines()).isEqualTo(Files.readAllLines(Path.of("docs/openapi.yaml")));
  }

  @Test
  void describesExactlyTheRoutesThatExist() {
    List<String> described = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : api.get("paths").properties()) {
      names(path.getValue())
          .forEach(method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey()));
    }
    assertThat(SERVER.javalin().unsafe.internalRouter.allHttpHandlers())
        .map(parsed -> parsed.endpoint)
        .filteredOn(endpoint -> !endpoint.method.equals(HandlerType.BEFORE))
        .map(endpoint -> endpoint.method.name() + " " + endpoint.path)
        .containsExactlyInAnyOrderElementsOf(described);
  }

  @Test
  void everyReferenceResolves() {
    assertThat(api.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(reference -> api.at(reference.substring(1)).isObject());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UserEvent", "Query", "Estimate", "Profile", "Crowd"})
  void recordsHaveTheFieldsOfTheirAvroSchemas(String name) throws IOException {
    assertThat(new Schema.Parser().parse(Path.of("schemas", name + ".avsc").toFile()).getFields())
        .map(Schema.Field::name)
        .containsExactlyInAnyOrderElementsOf(fieldsOf(name));
  }

  @Test
  void responsesHaveTheDescribedFields() throws IOException {
    Session.Open open = OpenSessions.after(3);
    JsonNode traced = SessionJson.of(open, true);
    assertThat(names(traced)).isEqualTo(fieldsOf("Session"));
    assertThat(names(traced.at("/trace/0"))).isEqualTo(fieldsOf("Checkpoint"));
    assertThat(names(SessionJson.of(Sessions.expire(open, 0), true)))
        .isEqualTo(fieldsOf("Session"));
    assertThat(names(CLIENT.get("/v1/instance").json())).isEqualTo(fieldsOf("Instance"));
    JsonNode trait = TraitJson.of("t", open.header().settings(), null);
    assertThat(names(trait)).isEqualTo(fieldsOf("Trait"));
    assertThat(names(trait.at("/lengths/0"))).isEqualTo(fieldsOf("Length"));
    assertThat(names(traced.at("/answers/0"))).isEqualTo(fieldsOf("Answer"));
    assertThat(names(CLIENT.get("/nothing").json())).containsExactly("reason", "message");
    byte[] advised = Problem.rebalancing().followedBy("Retry", "id").json();
    assertThat(names(new ObjectMapper().readTree(advised))).isEqualTo(fieldsOf("Problem"));
  }

  @Test
  void itemsHaveTheDescribedFields() {
    ItemList list = new ItemList(ItemList.Order.MOST_ANSWERED, 1, "", Leaderboard.NONE);
    list.add(ItemView.of(new CatalogItem("q1", new Item(1, 0, 0, 1), null)));
    JsonNode json = list.json("t");
    assertThat(names(json)).isEqualTo(fieldsOf("Items"));
    assertThat(names(json.get("totals"))).isEqualTo(fieldsOf("ItemTotals"));
    assertThat(names(json.at("/items/0"))).isEqualTo(fieldsOf("Item"));
    assertThat(api.at("/components/parameters/ItemOrder/schema/enum"))
        .map(order -> ItemList.Order.named(order.asText()))
        .containsExactly(ItemList.Order.values());
  }

  @Test
  void namesEveryRuleAndOutcome() {
    assertThat(api.at("/components/schemas/Rule/examples"))
        .map(rule -> Rule.valueOf(rule.asText().toUpperCase(Locale.ROOT)))
        .containsExactly(Rule.values());
    assertThat(api.at("/components/schemas/Estimate/properties/outcome/examples"))
        .map(outcome -> Outcome.valueOf(outcome.asText()))
        .containsExactly(Outcome.values());
  }

  private List<String> fieldsOf(String schema) {
    return names(api.at("/components/schemas/" + schema + "/properties"));
  }

  private static List<String> names(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
