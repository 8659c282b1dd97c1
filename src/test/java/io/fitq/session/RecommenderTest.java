package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.model.Tastes;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.state.Snapshots;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two camps of users: each likes the items of its own parity, and dislikes the others. */
class RecommenderTest {
  private static final Clock NOON =
      Clock.fixed(Instant.parse("2026-01-01T12:00:00Z"), ZoneOffset.UTC);
  private static final int ITEMS = 40;
  private static final List<String> ALL = IntStream.range(0, ITEMS).mapToObj(i -> "i" + i).toList();

  private final Random random = new Random(7);

  @Test
  void hiddenTastesGiveEachCampItsOwnRankingAndOneNumberDoesNot() {
    assertThat(shareOfOwnPicks(afterTheCamps(start("tastes=4")))).isGreaterThan(0.95);
    assertThat(shareOfOwnPicks(afterTheCamps(start()))).isLessThan(0.75);
  }

  @Test
  void tagsGiveAUserTheirOwnRankingAndExplainIt() {
    Map<String, Description> items = new HashMap<>();
    ALL.forEach(id -> items.put(id, Description.of(List.of(parity(id) == 0 ? "even" : "odd"))));
    Recommender films = Recommender.start(Settings.defaults(), items, NOON);
    ALL.subList(0, 10).forEach(id -> films.respond("ada", id, parity(id) == 1));

    List<Pick> picks = films.ranking("ada", 15);

    assertThat(picks).extracting(Pick::itemId).doesNotContainAnyElementsOf(ALL.subList(0, 10));
    assertThat(picks).hasSize(15).allMatch(pick -> parity(pick.itemId()) == 1);
    assertThat(picks.get(0).because()).extracting(Pick.Reason::tag).containsExactly("odd");
    assertThat(films.profile("ada").orElseThrow().tastes())
        .extracting(taste -> taste.name() + (taste.estimate() > 0))
        .containsExactlyInAnyOrder("oddtrue", "evenfalse");
    films.forget("ada");
    assertThat(films.profile("ada")).isEmpty();
    assertThat(films.ranking("ada", 1).get(0).because()).isEmpty();
  }

  @Test
  void aNewItemStartsFromWhatEverybodyThinksOfItsTags() {
    Recommender films =
        Recommender.start(
            Settings.defaults(),
            Map.of("new", Description.of(List.of("good")), "next", Description.of(List.of("bad"))),
            NOON);
    for (int i = 0; i < 60; i++) {
      films.respond("u" + i, "g" + i, true, "good");
      films.respond("u" + i, "b" + i, false, "bad");
    }

    assertThat(films.probability("stranger", "new")).isGreaterThan(0.7);
    assertThat(films.probability("stranger", "next")).isLessThan(0.3);
  }

  @Test
  void featuresInAnyUnitsGiveTheSamePredictions() {
    double plain = predictionWithFeature(x -> x);

    assertThat(plain).isGreaterThan(0.7);
    assertThat(predictionWithFeature(x -> 1e9 + 1000 * x)).isCloseTo(plain, within(1e-5));
    assertThat(predictionWithFeature(x -> -1e300 * x)).isCloseTo(plain, within(1e-5));
    assertThat(predictionWithFeature(x -> 1e-300 * x)).isCloseTo(plain, within(1e-5));
  }

  @Test
  void aFloodOfOneOffTagsLeavesTheRealTastesAndCountsEveryResponse() {
    Recommender films = start();
    for (int i = 0; i < 1000; i++) {
      films.respond("ada", "real" + i, i % 2 == 0, i % 2 == 0 ? "comedy" : "horror");
      String[] junk =
          IntStream.range(40 * i, 40 * i + 40).mapToObj(n -> "t" + n).toArray(String[]::new);
      films.respond("ada", "junk" + i, random.nextBoolean(), junk);
    }

    Profile ada = films.profile("ada").orElseThrow();
    assertThat(ada.responses()).isEqualTo(2000);
    assertThat(ada.beliefs().named().size()).isEqualTo(Tastes.MOST_NAMED);
    assertThat(ada.tastes().subList(0, 2))
        .extracting(Profile.Taste::name)
        .containsOnly("comedy", "horror");
  }

  @Test
  void theRankingOfAllItemsIsThatOfTheirPredictions() {
    Map<String, Description> items = new HashMap<>();
    for (int i = 0; i < 1500; i++) {
      items.put("i" + i, Description.of(List.of("t" + random.nextInt(9), "u" + random.nextInt(9))));
    }
    Recommender films = Recommender.start(settings("tastes=20"), items, NOON);
    for (int round = 0; round < 3; round++) {
      for (int i = 0; i < 3000; i++) {
        int user = random.nextInt(40);
        String id = "i" + random.nextInt(1000);
        // The first user dislikes nearly everything, so that even their best logits are negative.
        films.respond("u" + user, id, user > 0 && likes(user, id));
      }
      for (String user : List.of("u0", "u1", "u2", "stranger")) {
        List<String> unanswered = films.ranking(user, 1000).stream().map(Pick::itemId).toList();

        assertThat(films.ranking(user, 10)).isEqualTo(films.ranking(user, 10, unanswered));
        assertThat(films.ranking(user, 1).get(0).probability())
            .isEqualTo(films.probability(user, unanswered.get(0)));
      }
    }
  }

  @Test
  void aQuizAsksWhatDividesTheUsersAndTheyKnow() {
    Recommender films = start("tastes=4");
    for (int user = 0; user < 300; user++) {
      for (String id : ALL.subList(0, 10)) {
        films.respond("u" + user, id, likes(user, id));
        films.respond("u" + user, "bland-" + id, random.nextDouble() < 0.9);
      }
      if (user % 15 == 0) {
        films.respond("u" + user, "i10", likes(user, "i10"));
      }
    }

    films.startQuiz("ada", 4);
    List<String> asked = new ArrayList<>();
    while (films.query("ada").isPresent()) {
      asked.add(films.query("ada").orElseThrow().itemId());
      films.respond("ada", asked.get(asked.size() - 1), parity(asked.get(asked.size() - 1)) == 0);
    }

    assertThat(asked).hasSize(4).doesNotHaveDuplicates().isSubsetOf(ALL.subList(0, 10));
  }

  @Test
  void aQuizStopsAskingWhatUsersSkip() {
    Recommender films = afterTheCamps(start("tastes=4"));
    films.startQuiz("first", 1);
    String unknown = films.query("first").orElseThrow().itemId();

    int asked = 0;
    for (int user = 0; user < 50; user++) {
      films.startQuiz("new" + user, 1);
      if (films.query("new" + user).orElseThrow().itemId().equals(unknown)) {
        films.skip("new" + user);
        asked++;
      }
    }

    assertThat(asked).isBetween(1, 5);
  }

  @Test
  void starsTellApartWhatAYesDoesNot() {
    Recommender films = start("ratings=1,5", "yesFrom=4");
    for (int i = 0; i < 20; i++) {
      films.rate("ada", "loved" + i, 5, "comedy");
      films.rate("ada", "liked" + i, 4, "drama");
      films.rate("ada", "hated" + i, 1 + i % 3, "horror");
    }
    films.rate("bob", "a", 4, "comedy");
    films.rate("cat", "b", 4, "drama");
    films.rate("dan", "c", 4, "horror");

    List<Pick> picks = films.ranking("ada", 3);

    assertThat(picks).extracting(Pick::itemId).containsExactly("a", "b", "c");
    assertThat(picks.get(0).rating()).isBetween(4.3, 5.0);
    assertThat(picks.get(1).rating()).isBetween(3.4, 4.3);
    assertThat(picks.get(2).rating()).isBetween(1.5, 3.4);
    assertThatThrownBy(() -> films.rate("ada", "a", 6)).hasMessageContaining("from 1 to 5");
  }

  @Test
  void votesTeachAUsersTastesAndLeaveTheirValueAlone() {
    Map<String, Description> items = new HashMap<>();
    ALL.forEach(id -> items.put(id, Description.of(List.of(parity(id) == 0 ? "even" : "odd"))));
    Recommender cards = Recommender.start(Settings.defaults(), items, NOON);
    for (int i = 0; i < 20; i += 2) {
      cards.prefer("ada", "i" + i, "i" + (i + 1));
      cards.prefer("bob", "i" + (i + 1), "i" + i);
    }

    assertThat(cards.probability("ada", "i30"))
        .isGreaterThan(cards.probability("ada", "i31") + 0.2);
    assertThat(cards.probability("bob", "i31"))
        .isGreaterThan(cards.probability("bob", "i30") + 0.2);
    assertThat(cards.profile("ada").orElseThrow().estimate()).isZero();
  }

  @Test
  void aTrackerLearnsTagsAndItsSnapshotKeepsThem() {
    Catalog catalog =
        Catalog.of(
            ALL.stream()
                .map(
                    id ->
                        new CatalogItem(
                            id,
                            new Item(1, 0, 0, 1),
                            null,
                            Description.of(List.of("t" + parity(id)))))
                .toList());
    Tracker tracker = Tracker.start(Settings.defaults(), catalog);
    ALL.subList(0, 10).forEach(id -> tracker.respond(id, parity(id) == 1));

    Profile restored = Snapshots.restoreProfile(Snapshots.save(tracker.profile()));

    assertThat(restored.beliefs()).isEqualTo(tracker.profile().beliefs());
    assertThat(Tracker.resume(Settings.defaults(), catalog, restored).ranking(20))
        .allMatch(pick -> parity(pick.itemId()) == 1);
  }

  @Test
  void tastesRefuseARuleThatCertifies() {
    assertThat(settings("tastes=2").get(Setting.RULE)).isEqualTo(Rule.TRACK);
    assertThatThrownBy(() -> settings("tastes=2", "rule=confidence"))
        .hasMessageContaining("tastes needs rule track");
    assertThatThrownBy(() -> settings("tastes=2", "learnItems=false"))
        .hasMessageContaining("learnItems");
  }

  private double predictionWithFeature(DoubleUnaryOperator units) {
    Map<String, Description> items = new HashMap<>();
    for (int i = 0; i < ITEMS; i++) {
      items.put(
          "i" + i, new Description(List.of(), Map.of("heat", units.applyAsDouble(i), "same", 3.0)));
    }
    Recommender food = Recommender.start(Settings.defaults(), items, NOON);
    for (int i = 0; i < ITEMS - 1; i++) {
      food.respond("ada", "i" + i, i >= ITEMS / 2);
    }
    return food.probability("ada", "i" + (ITEMS - 1));
  }

  private Recommender afterTheCamps(Recommender films) {
    for (int user = 0; user < 300; user++) {
      List<String> seen = new ArrayList<>(ALL);
      Collections.shuffle(seen, random);
      for (String id : seen.subList(0, 20)) {
        films.respond("u" + user, id, likes(user, id));
      }
    }
    return films;
  }

  private static double shareOfOwnPicks(Recommender films) {
    return IntStream.range(200, 300)
        .mapToDouble(
            user -> parity(films.ranking("u" + user, 1).get(0).itemId()) == user % 2 ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private boolean likes(int user, String id) {
    return random.nextDouble() < (parity(id) == user % 2 ? 0.85 : 0.15);
  }

  private static int parity(String id) {
    return (id.charAt(id.length() - 1) - '0') % 2;
  }

  private static Recommender start(String... settings) {
    return Recommender.start(settings(settings), Map.of(), NOON);
  }

  private static Settings settings(String... pairs) {
    Settings.Builder builder = Settings.builder();
    for (String pair : pairs) {
      builder.parse(pair.split("=")[0], pair.split("=")[1]);
    }
    return builder.build();
  }
}
