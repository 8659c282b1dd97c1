package io.fitq.http;

import static io.fitq.http.Client.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import java.util.List;
import java.util.stream.IntStream;

/** What each of several instances must answer on the trait films, whichever holds the user. */
record FilmRankings(List<Client> clients) {
  /** From easy to hard. Only the last nine have a tag. */
  static final List<CatalogItem> CATALOG =
      IntStream.range(0, Crowd.CALLS).mapToObj(FilmRankings::film).toList();

  private static CatalogItem film(int number) {
    Description tags = Description.of(number > 990 ? List.of("rare") : List.of());
    return new CatalogItem(Crowd.item(number), new Item(1, number / 250.0 - 2, 0, 1), null, tags);
  }

  void rankWhatTheUserHasNotAnswered() {
    // Enough to reach the stored pages, and to leave some in the tail.
    String answer = "{\"trait\":\"films\",\"itemId\":\"item-%d\",\"response\":true}";
    for (int item = 0; item < 20; item++) {
      ok(clients.get(0).sendAndWait("jo/e", answer.formatted(item)));
    }
    for (Client client : clients) {
      assertThat(ok(client.rank("jo/e", "films", "")).findValuesAsText("itemId"))
          .hasSize(10)
          .startsWith("item-20", "item-21");
      assertThat(
              ok(client.rank("nobody", "films", "{\"limit\":2,\"exclude\":[\"item-0\"]}"))
                  .findValuesAsText("itemId"))
          .containsExactly("item-1", "item-2");
      JsonNode chosen =
          ok(
              client.rank(
                  "jo/e",
                  "films",
                  "{\"candidates\":[\"item-90\",\"gone\",\"item-3\",\"item-3\"]}"));
      assertThat(chosen.findValuesAsText("itemId")).containsExactly("item-3", "item-90");
      assertThat(chosen.get("unknown")).map(JsonNode::asText).containsExactly("gone");
      JsonNode predicted = ok(client.predict("jo/e", "films", "{\"items\":[\"item-3\"]}"));
      assertThat(chosen.at("/items/0/probability").asDouble())
          .isCloseTo(predicted.at("/probabilities/0").asDouble(), within(1e-6));
    }
  }

  void showAndUseTastes() {
    String answer = "{\"trait\":\"films\",\"itemId\":\"item-%d\",\"response\":true}";
    for (int item = 995; item < 1000; item++) {
      ok(clients.get(0).sendAndWait("kim", answer.formatted(item)));
    }
    for (Client client : clients) {
      assertThat(ok(client.profile("kim", "films")).at("/tastes/0/name").asText())
          .isEqualTo("rare");
      // The tagged item is the harder of the two, so only the taste can put it ahead.
      String both = "[\"item-990\",\"item-991\"]}";
      JsonNode chances =
          ok(client.predict("kim", "films", "{\"items\":" + both)).get("probabilities");
      assertThat(chances.get(1).asDouble()).isGreaterThan(chances.get(0).asDouble() + 0.05);
      JsonNode best = ok(client.rank("kim", "films", "{\"candidates\":" + both)).at("/items/0");
      assertThat(best.get("itemId").asText()).isEqualTo("item-991");
      assertThat(best.at("/because/0/tag").asText()).isEqualTo("rare");
    }
  }
}
