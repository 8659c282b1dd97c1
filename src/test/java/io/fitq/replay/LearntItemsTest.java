package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.selection.ListedItem;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Items that are learnt from a log, by the evaluator and by the scorer. */
class LearntItemsTest {
  private static final Settings TRACK =
      Settings.builder().parse("rule", "track").parse("learnItems", "true").build();
  private static final List<ListedItem> MIXED =
      List.of(
          new ListedItem("i0", 1.5, -1.0, 0.2, 1, null, null, null),
          new ListedItem("i1", 0.8, 0.5, 0, 0.9, 0.1, 0.4, null),
          ListedItem.unknown("i2"));

  private final Random random = new Random(5);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theEvaluatorPredictsAndLearnsAsTheServiceDoes(boolean listed) {
    Settings settings = TRACK.toBuilder().parse("maxLearntItems", "35").build();
    List<ListedItem> rows = listed ? MIXED : List.of();
    Evaluator evaluator = Evaluator.learning(List.of(settings), rows);
    Scorer scorer = scorer(settings, rows);
    int responses = 3000;
    double loss = 0;
    for (int i = 0; i < responses; i++) {
      // About 100 responses each, which takes users through both rounds of second looks.
      int user = random.nextInt(30);
      int item = random.nextInt(40);
      String id = item == 39 ? null : "i" + item;
      Double difficulty = item > 30 ? item / 20.0 - 1 : null;
      long time = 1_000_000_000_000L + i * 3_600_000L;
      boolean yes = draw(user / 10.0 - item / 20.0);
      UserModel forecast = UserModel.of(settings, profile(scorer, "u" + user), time);
      double chance =
          id == null
              ? forecast.chance(Question.plain(settings, difficulty))
              : forecast.chance(
                  Question.of(scorer.items("t").find(id, difficulty), forecast.belief()));
      loss -= Math.log(yes ? chance : 1 - chance) / responses;
      // No candidates, so no item is pending: the service counts that one as it stood when asked.
      Event event =
          Event.response("t", yes, difficulty, id)
              .withShortlist(List.of(), null)
              .withAnsweredAt(time);
      assertThat(scorer.apply("u" + user, event)).isNull();
      assertThat(evaluator.add("u" + user, event)).isNull();
    }

    assertThat(evaluator.best().accuracy().logLoss()).isCloseTo(loss, within(1e-12));
    assertThat(byId(evaluator.best().stage().items())).isEqualTo(byId(scorer.items("t")));
    ItemCensus census = ItemCensus.of(evaluator.best().stage());
    assertThat(census).isEqualTo(scorer.censuses().get("t"));
    assertThat(census.turnedAway()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eloMovesAnItemUnlessItIsKnown(boolean known) {
    List<ListedItem> rows =
        known ? List.of(new ListedItem("i", 1.0, 0.0, 0, 1, null, null, null)) : List.of();
    Evaluator evaluator = Evaluator.learning(List.of(TRACK), rows);
    evaluator.add("a", Event.response("t", true, null, "i"));
    evaluator.add("b", Event.response("t", true, null, "i"));

    // The best step is the largest, 3.2, and the first surprise is a half.
    assertThat(evaluator.baselines().bestElo().accuracy().logLoss())
        .isCloseTo(Math.log(2 * (1 + Math.exp(known ? 0 : -1.6))) / 2, within(1e-7));
    assertThat(evaluator.baselines().itemMean().logLoss())
        .isCloseTo(Math.log(2 * 1.5) / 2, within(1e-12));
  }

  @Test
  void refusesToCompareMoreItemsThanItCanHold() {
    List<ListedItem> rows =
        IntStream.rangeClosed(0, Evaluator.MOST_COMPARED_ITEMS / 200)
            .mapToObj(item -> ListedItem.unknown("i" + item))
            .toList();

    assertThatThrownBy(() -> Evaluator.learning(Collections.nCopies(200, TRACK), rows))
        .hasMessageContaining("compare fewer values");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theScorerTestsKnownItemsButNotStartingBeliefs(boolean known) {
    List<ListedItem> upsideDown =
        IntStream.range(0, 20)
            .mapToObj(
                i -> new ListedItem("i" + i, 1.0, 2 - i / 5.0, 0, 1, null, known ? 0 : 2.0, null))
            .toList();
    Scorer scorer = scorer(TRACK, upsideDown);
    for (int user = 0; user < 100; user++) {
      double theta = random.nextGaussian();
      for (int item = 0; item < 20; item++) {
        scorer.apply(
            "u" + user, Event.response("t", draw(theta + 2 - item / 5.0), null, "i" + item));
      }
    }

    scorer.finish();
    assertThat(scorer.faults())
        .hasSize(known ? 1 : 0)
        .allMatch(fault -> fault.fatal() && fault.text().contains("harder items get more yeses"));
  }

  private boolean draw(double gap) {
    return random.nextDouble() < 1 / (1 + Math.exp(-gap));
  }

  private static Scorer scorer(Settings settings, List<ListedItem> rows) {
    return new Scorer(
        Traits.of(Map.of("t", settings)), Map.of(), Map.of("t", rows), Clock.systemUTC());
  }

  private static Profile profile(Scorer scorer, String user) {
    return scorer.profiles().stream().filter(p -> p.userId().equals(user)).findAny().orElse(null);
  }

  private static Map<String, List<Object>> byId(LiveItems items) {
    return items
        .all()
        .collect(Collectors.toMap(LiveItem::id, item -> List.of(item.belief(), item.answers())));
  }
}
