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
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.ListedItem;
import io.fitq.session.Traits;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tastes and picks, a crowd's curve and a leaderboard, in a real browser. */
class PageCardsIT {
  private static final String ODD = "<img src=x>";
  private static final List<String> GENRES = List.of("Comedy", "Horror", ODD);
  private static final Traits TRAITS =
      Traits.of(
          Map.of(
              "films", Pairs.trait("rule=track tastes=2 ratings=1,5 yesFrom=4").build(),
              "price", Pairs.trait("rule=crowd range=0,100 spacing=5 epsilon=15").build(),
              "sales", Pairs.trait("rule=crowd goal=revenue range=10,100 spacing=10").build(),
              "models", Pairs.trait("rule=track learnItems=true ask=pairs").build()));

  @TempDir private static Path directory;
  private static Browser page;
  private static Node node;

  @BeforeAll
  static void start() {
    page = Browser.open(directory.resolve("profile"));
    node = new Node(SharedBroker.servers(), directory.resolve("state"), "page-cards", TRAITS);
    new CatalogPublisher(node.connection, "films")
        .publish(IntStream.range(0, 45).mapToObj(PageCardsIT::film).toList(), others -> true);
    new CatalogPublisher(node.connection, "models")
        .publish(List.of(row("best"), row("twin"), row(ODD)), others -> true);
    SOON.until(() -> node.client.get("/v1/traits/models/items/twin").status() == 200);
  }

  @AfterAll
  static void stop() {
    if (page != null) {
      page.close();
      node.close();
    }
  }

  @AfterEach
  void noScriptHasFailedAndNoTextBecameMarkup() {
    assertThat(page.errors()).isEmpty();
    assertThat(page.all("main img")).isEmpty();
  }

  @Test
  void aQuizOfRatingsGivesAUserTastesAndPicksWithTheirTags() throws IOException {
    page.visit(node, "ann", "films");
    page.click("start");
    page.awaitStep(1);
    assertThat(page.texts("#choices button")).containsExactly("1", "2", "3", "4", "5");
    for (int step = 1; step <= 10; step++) {
      page.awaitStep(step);
      assertThat(page.text("prompt")).matches("How would you rate .* \\d+\\?");
      page.press(page.text("prompt").contains("Comedy") ? "5" : "1");
    }
    page.awaitText("outcome", "Finished");

    assertThat(page.texts("#answered li"))
        .hasSize(10)
        .allMatch(note -> note.startsWith(note.contains("Comedy") ? "5 for" : "1 for"));

    // The quiz draws lots, and may have passed over a genre.
    for (int number = 0; number < GENRES.size(); number++) {
      String rating = "{'trait':'films','itemId':'%s','rating':%d}";
      send("ann", rating.formatted(film(number).id(), number == 0 ? 5 : 1));
    }
    page.awaitText("profile-responses", "13");
    SOON.untilAsserted(
        () ->
            assertThat(page.texts("#picks-list bdi:first-child"))
                .isEqualTo(
                    ok(node.client.post("/v1/users/ann/traits/films/ranking", "{\"limit\":8}"))
                        .findValuesAsText("itemId")));
    assertThat(page.texts("#picks-list li").get(0))
        .matches("Comedy \\d+\\s*Comedy\\s+\\d+%, rating \\d\\.\\d");
    assertThat(page.texts("#tastes-list li:has(.likes) bdi")).containsExactly("Comedy");
    assertThat(page.texts("#tastes-list li:has(.dislikes) bdi"))
        .containsExactlyInAnyOrder("Horror", ODD);
    assertThat(page.text("hidden-tastes")).matches(".*: \\S+, \\S+");
    page.lookWideAndNarrow("tastes", 1200);
  }

  @Test
  void theCrowdsBandNarrowsLiveToACertificate() throws IOException {
    page.visit(node, "", "price");
    page.awaitText("study-people", "0");
    assertThat(page.text("study-outcome")).isEqualTo("Running");
    assertThat(bandShare()).isCloseTo(1, within(0.01));

    page.click("guest");
    page.click("start");
    page.awaitStep(1);
    assertThat(page.text("prompt")).matches("Would you say yes if price were \\d*[05]\\?");
    page.answer("Yes");
    page.awaitText("outcome", "Answered");
    page.awaitText("study-people", "1");
    page.lookWideAndNarrow("study-begun", 1000);

    try (Crowd people = new Crowd("price")) {
      for (int first = 0; study().get("outcome").isNull(); first += 40) {
        int from = first;
        people.all(40, i -> () -> answerAs(from + i)).forEach(CompletableFuture::join);
      }
    }
    page.awaitText("study-outcome", "Certified");
    assertThat(Double.parseDouble(page.text("study-estimate")))
        .isCloseTo(study().get("estimate").asDouble(), within(0.5));
    assertThat(page.text("study-meaning")).contains("within 15 of where 50% say yes", "95%");
    assertThat(page.all("#demand-chart .certificate")).hasSize(1);
    assertThat(bandShare()).isLessThan(0.95);
    page.lookWideAndNarrow("study", 1000);

    page.choose("trait", "sales");
    page.awaitText("study-goal", "Best price");
    assertThat(page.text("study-people")).isEqualTo("0");
  }

  @Test
  void aVisitorChoosesBetweenTwoAndTheLeaderboardSaysWhichLeadsAreUnclear() throws Exception {
    page.visit(node, "bea", "models");
    page.click("start");
    page.awaitStep(1);
    assertThat(page.text("prompt")).isEqualTo("Which do you prefer?");
    List<String> choices = page.texts("#choices bdi");
    page.answer(choices.get(2));
    String winner = "#leaderboard-rows tr:first-child bdi";
    SOON.untilAsserted(() -> assertThat(page.texts(winner)).containsExactly(choices.get(2)));
    page.answer("A tie");
    assertThat(page.texts("#answered li").get(0)).contains("level with");
    assertThat(page.text("step")).isEqualTo("3");

    try (EventPublisher events = new EventPublisher(node.connection, Map.of())) {
      String vote = "{\"trait\":\"models\",\"itemId\":\"%s\",\"versus\":\"%s\",\"response\":%s}";
      for (int user = 0; user < 30; user++) {
        for (String event :
            List.of(
                vote.formatted("best", "twin", user % 10 > 0),
                vote.formatted("best", ODD, user % 10 > 0),
                vote.formatted("twin", ODD, user % 2 > 0))) {
          events.send("u" + user, node.connection.reader().event(event.getBytes(UTF_8)));
        }
      }
      events.flush();
    }
    SOON.untilAsserted(
        () ->
            assertThat(
                    page.texts("#leaderboard-rows td:nth-child(3)").stream()
                        .mapToInt(Integer::parseInt)
                        .sum())
                .as("both items of 92 votes")
                .isEqualTo(184));
    assertThat(page.texts(winner)).containsExactly("best");
    assertThat(page.texts("#leaderboard-rows td:last-child"))
        .containsExactly("Clear", "Unclear", "");
    assertThat(page.texts("#leaderboard-rows td:nth-child(2)"))
        .allMatch(score -> score.contains("±"));
    assertThat(page.text("items")).contains("approximate").doesNotContainIgnoringCase("certif");
    page.lookWideAndNarrow("leaderboard", 1500);
  }

  /** Returns the share of the plot that the band covers. */
  private static double bandShare() {
    String area =
        """
        const band = document.querySelector('#demand-chart .band');
        const corners = [...band.points];
        const twice = corners.reduce((sum, a, i) => sum + a.x * corners.at(i - 1).y - corners.at(i - 1).x * a.y, 0);
        return Math.abs(twice) / 2 / band.getBBox().width / band.getBBox().height;
        """;
    return ((Number) page.script(area)).doubleValue();
  }

  /** The people's limits lie evenly from 27 to 57. */
  private static JsonNode answerAs(int person) {
    JsonNode query = send("p" + person, "{'type':'START','trait':'price'}").get("query");
    boolean yes = query.path("difficulty").asDouble() <= 27 + person * 7 % 31;
    return query.isNull()
        ? query
        : send("p" + person, "{'trait':'price','step':1,'response':" + yes + "}");
  }

  private static JsonNode study() {
    return ok(settled(() -> node.client.get("/v1/traits/price/crowd")));
  }

  private static JsonNode send(String user, String event) {
    return ok(settled(() -> node.client.sendAndWait(user, event.replace('\'', '"'))));
  }

  private static ListedItem film(int number) {
    String genre = GENRES.get(number % GENRES.size());
    return row(genre + " " + number, genre);
  }

  private static ListedItem row(String id, String... tags) {
    Description description = new Description(List.of(tags), Map.of());
    return new ListedItem(id, null, null, 0, 1, null, null, null, description, Beliefs.NONE);
  }
}
