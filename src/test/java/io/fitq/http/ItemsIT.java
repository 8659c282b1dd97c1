package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static io.fitq.http.Client.ok;
import static io.fitq.http.Crowd.settled;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.EventPublisher;
import io.fitq.cluster.PublishedItems;
import io.fitq.http.Client.Reply;
import io.fitq.items.ItemBelief;
import io.fitq.selection.ListedItem;
import io.fitq.session.Traits;
import io.fitq.support.LogisticUser;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The item routes and the page's view of items, on one instance that has learnt from a crowd. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ItemsIT {
  private static final String ODD = "<img src=x>../Zoë/李雷+100%";
  private static final int USERS = 150;
  private static final int QUESTIONS = 10;
  private static final List<ListedItem> ROWS =
      List.of(
          new ListedItem("anchor", 1.5, 0.5, 0.1, 0.9, null, null, "algebra"),
          new ListedItem("guess", 1.0, 2.0, 0, 1, 0.2, 1.5, null));
  private static final Traits TRAITS =
      Traits.of(
          Map.of(
              "default", Pairs.PAPER,
              "quiz", Pairs.trait("rule=track learnItems=true driftPerDay=0").build(),
              "fresh", Pairs.trait("learnItems=true").build(),
              "plain", Pairs.trait("catalog=true").build(),
              "unstocked", Pairs.trait("catalog=true").build()));

  @TempDir private static Path directory;
  private static Node node;
  private static Client client;

  @BeforeAll
  static void start() throws Exception {
    node = new Node(SharedBroker.servers(), directory.resolve("state"), "item-routes", TRAITS);
    client = node.client;
    new CatalogPublisher(node.connection, "quiz").publish(ROWS, others -> true);
    new CatalogPublisher(node.connection, "plain").publish(ROWS, others -> true);
    SOON.until(() -> item("plain", "anchor").status() == 200);
    answerAsACrowd();
    SOON.until(() -> list("limit=0").at("/totals/answers").asInt() == USERS * (QUESTIONS + 1) + 1);
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  @Test
  @Order(1)
  void aLearntItemIsWhatTheTopicHolds() {
    ItemBelief published = new PublishedItems(node.connection, "quiz").learnt().get("q5").belief();
    JsonNode item = ok(client.get("/v1/traits/quiz/items/q5"));
    assertThat(List.of("a", "b", "se_a", "se_b", "c", "d", "answers"))
        .map(name -> item.get(name).asDouble())
        .containsExactly(
            published.slope(),
            published.difficulty(),
            published.slopeError(),
            published.difficultyError(),
            0.0,
            1.0,
            (double) USERS);
    assertThat(flags(item)).containsExactly("settled");
    assertThat(flags(ok(item("quiz", "miskeyed")))).containsExactly("backwards");
    assertThat(ok(item("quiz", ODD)).get("itemId").asText()).isEqualTo(ODD);
    assertThat(
            ok(
                client.get(
                    "/v1/traits/quiz/items/" + URLEncoder.encode(ODD, UTF_8).replace("+", "%20"))))
        .isEqualTo(ok(item("quiz", ODD)));
  }

  @Test
  @Order(1)
  void aRowIsKnownOrAStartingBeliefAndAPlainCatalogKnowsAll() {
    for (String trait : List.of("quiz", "plain")) {
      assertThat(item(trait, "anchor").body().replace("\"", ""))
          .isEqualTo(
              "{trait:%s,itemId:anchor,a:1.5,b:0.5,c:0.1,d:0.9,se_a:null,se_b:null,answers:0,"
                      .formatted(trait)
                  + "group:algebra,known:true,listed:true,settled:true,backwards:false,"
                  + "rank:null,score:null,se_score:null,votes:null,apartFromNext:null}");
    }
    assertThat(item("quiz", "guess").body()).contains("\"b\":2.0", "\"se_b\":1.5");
    assertThat(flags(ok(item("quiz", "guess")))).containsExactly("listed");
    assertThat(flags(ok(item("plain", "guess")))).containsExactly("known", "listed", "settled");
    assertThat(ok(client.get("/v1/traits/plain/items")).findValuesAsText("itemId"))
        .containsExactly("guess", "anchor");
  }

  @Test
  @Order(1)
  void theInstanceSaysWhichTraitsHaveItemsAndWhichLearnThem() {
    assertThat(ok(client.get("/v1/instance")).get("catalogs").toString().replace("\"", ""))
        .isEqualTo("{fresh:LEARNT,plain:KNOWN,quiz:LEARNT,unstocked:KNOWN}");
  }

  @Test
  @Order(1)
  void whatIsMissingHasItsReason() {
    client.get("/v1/traits/quiz/crowd").assertProblem(404, "CROWD_OFF");
    client.request("DELETE /v1/traits/quiz/crowd", "").assertProblem(404, "CROWD_OFF");
    item("quiz", "nothing").assertProblem(404, "NO_ITEM");
    item("plain", "q5").assertProblem(404, "NO_ITEM");
    item("default", "q5").assertProblem(404, "CATALOG_OFF");
    item("other", "q5").assertProblem(404, "UNKNOWN_TRAIT");
    item("unstocked", "q5").assertProblem(409, "CATALOG_NOT_READY");
    client.get("/v1/traits/default/items").assertProblem(404, "CATALOG_OFF");
    delete("plain", "anchor").assertProblem(404, "LEARNING_OFF");
    delete("quiz", "guess").assertProblem(404, "NOT_LEARNT");
  }

  @Test
  @Order(1)
  void theListHasTotalsAndTheFirstItemsOfAnOrder() {
    assertThat(list("limit=2").findValuesAsText("itemId")).containsExactly("q0", "q1");
    assertThat(list("limit=2&order=leastKnown").findValuesAsText("itemId"))
        .containsExactly("guess", ODD);
    JsonNode all = list("order=backwardsFirst");
    assertThat(all.at("/items/0")).isEqualTo(ok(item("quiz", "miskeyed")));
    assertThat(all.get("items")).hasSize(QUESTIONS + 4);
    assertThat(List.of("items", "known", "listed", "backwards"))
        .map(name -> all.at("/totals/" + name).asInt())
        .containsExactly(QUESTIONS + 4, 1, 2, 1);
  }

  @Test
  @Order(1)
  void predictionsAllowForWhatIsNotKnownOfAnItem() {
    String asked = "{\"items\":[\"q0\",\"q9\",\"never seen\"]}";
    JsonNode ofNobody = ok(client.predict("nobody", "quiz", asked)).get("probabilities");
    assertThat(ofNobody.get(0).asDouble()).isGreaterThan(0.65);
    assertThat(ofNobody.get(1).asDouble()).isLessThan(0.35);
    assertThat(ofNobody.get(2).asDouble()).isCloseTo(0.5, within(0.1));
    item("quiz", "never seen").assertProblem(404, "NO_ITEM");

    // The same curve, once as a starting belief and once as if it were certain.
    double vague = chance("{\"items\":[\"guess\"]}");
    assertThat(vague).isBetween(chance("{\"difficulties\":[2]}") + 0.02, 0.5);
  }

  @Test
  @Order(2)
  void thePageShowsItemsAsTheyAreLearntAndAnswersWithoutAny() throws IOException {
    try (Browser page = Browser.open(directory.resolve("profile"))) {
      page.visit(node, "", "quiz");
      SOON.until(() -> page.text("items-total").equals("14"));
      assertThat(page.text("items-backwards")).isEqualTo("1");
      assertThat(page.element("items-chart").findElements(By.cssSelector(".range"))).hasSize(14);
      assertThat(page.element("items").findElements(By.cssSelector("g.backwards"))).hasSize(1);
      assertThat(page.element("items").findElements(By.tagName("img"))).isEmpty();
      assertThat(page.text("items-rows")).contains(ODD, "algebra", "2.00 ± 1.50");
      page.choose("items-order", "backwardsFirst");
      SOON.until(() -> page.text("items-rows").matches("miskeyed .* Backwards\n(?s).*"));
      page.lookWideAndNarrow("items", 1300);

      page.choose("trait", "plain");
      SOON.until(() -> page.text("items-total").equals("2"));
      assertThat(page.text("items")).doesNotContain("±", "Settled");
      page.choose("trait", "default");
      assertThat(page.element("items").isDisplayed()).isFalse();
      page.choose("trait", "fresh");
      SOON.until(() -> page.text("items-message").startsWith("No items yet"));

      page.element("user").sendKeys("dee", Keys.ENTER);
      SOON.until(() -> page.text("outcome").equals("No session"));
      page.element("start").click();
      page.awaitStep(1);
      assertThat(page.text("prompt")).startsWith("Would you say yes if fresh were");
      page.answer("Yes");
      page.awaitStep(2);
      assertThat(page.text("learnt-note")).contains("scale");
      page.screenshot("items-none");

      String named =
          "{\"trait\":\"fresh\",\"response\":false,\"itemId\":\"a\",\"candidates\":[\"b\"]}";
      ok(client.sendAndWait("dee", named));
      page.awaitStep(3);
      assertThat(page.text("prompt")).isEqualTo("Would you say yes to b?");
      page.answer("No");
      page.awaitStep(4);
      SOON.until(() -> page.text("items-total").equals("2"));
      assertThat(page.text("profile-responses")).isEqualTo("3");
      page.screenshot("items-first");
      assertThat(page.errors()).isEmpty();
    }
  }

  @Test
  @Order(3)
  void aDeletedItemIsGoneOrBackAtItsRowAndStartsAnew() {
    respond("eve", "guess");
    SOON.until(() -> ok(item("quiz", "guess")).get("answers").asInt() == 1);
    client.request("DELETE /v1/traits/quiz/items/q1/", "").assertProblem(400, "BAD_REQUEST");
    for (String id : List.of("guess", "miskeyed", ODD)) {
      Reply accepted = delete("quiz", id);
      assertThat(accepted.status()).isEqualTo(202);
      assertThat(accepted.json().get("itemId").asText()).isEqualTo(id);
    }
    SOON.until(() -> list("").at("/totals/answers").asInt() == USERS * QUESTIONS);
    item("quiz", ODD).assertProblem(404, "NO_ITEM");
    delete("quiz", ODD).assertProblem(404, "NOT_LEARNT");
    assertThat(ok(item("quiz", "guess")).get("se_b").asDouble()).isEqualTo(1.5);

    respond("eve", "miskeyed");
    SOON.until(() -> item("quiz", "miskeyed").status() == 200);
    assertThat(ok(item("quiz", "miskeyed")).get("answers").asInt()).isEqualTo(1);
  }

  /** Everybody answers q0 to q9, which grow harder, and then an item with the wrong key. */
  private static void answerAsACrowd() throws Exception {
    Random random = new Random(5);
    try (EventPublisher events = new EventPublisher(node.connection, Map.of())) {
      for (int user = 0; user < USERS; user++) {
        double level = 1.5 * random.nextGaussian();
        LogisticUser person = new LogisticUser(level, new SplittableRandom(user));
        List<String> answers = new ArrayList<>();
        for (int i = 0; i < QUESTIONS; i++) {
          answers.add(response("q" + i, person.saysYes((i - 4.5) / 3)));
        }
        Collections.shuffle(answers, random);
        answers.add(response("miskeyed", level < 0));
        for (String answer : answers) {
          events.send("u" + user, node.connection.reader().event(answer.getBytes(UTF_8)));
        }
      }
      events.flush();
    }
    respond("zoe", ODD);
  }

  private static String response(String id, boolean yes) {
    return "{\"trait\":\"quiz\",\"itemId\":\"%s\",\"response\":%s}".formatted(id, yes);
  }

  private static void respond(String user, String id) {
    assertThat(client.send(user, response(id, true)).status()).isEqualTo(202);
  }

  private static double chance(String asked) {
    return ok(client.predict("nobody", "quiz", asked)).at("/probabilities/0").asDouble();
  }

  private static String path(String trait, String id) {
    return "/v1/traits/" + trait + "/items/-?item=" + URLEncoder.encode(id, UTF_8);
  }

  private static Reply item(String trait, String id) {
    return client.get(path(trait, id));
  }

  private static Reply delete(String trait, String id) {
    return client.request("DELETE " + path(trait, id), "");
  }

  private static JsonNode list(String query) {
    return ok(settled(() -> client.get("/v1/traits/quiz/items?" + query)));
  }

  private static List<String> flags(JsonNode item) {
    return item.properties().stream()
        .filter(field -> field.getValue().booleanValue())
        .map(Map.Entry::getKey)
        .toList();
  }
}
