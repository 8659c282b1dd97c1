package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Settings;
import io.fitq.session.Tracker;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluatorTest {
  private final Random random = new Random(12);

  @Test
  void accuracyMatchesAWorkedExample() {
    Accuracy accuracy = new Accuracy();
    accuracy.add(0.25, true);
    assertThat(accuracy.auc()).isNull();
    accuracy.add(0.25, false);
    accuracy.add(0.5, false);
    accuracy.add(1, true);

    assertThat(accuracy.logLoss()).isCloseTo(-Math.log(0.25 * 0.75 * 0.5) / 4, within(1e-12));
    assertThat(accuracy.auc()).isEqualTo(2.5 / 4);
    assertThat(accuracy.calibration())
        .containsExactly(
            new Accuracy.Band(0.2, 0.3, 2, 0.25, 0.5),
            new Accuracy.Band(0.5, 0.6, 1, 0.5, 0),
            new Accuracy.Band(0.9, 1, 1, 1, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"falling", "rising"})
  void predictsAsATrackerDoesBeforeItLearns(String direction) {
    Settings settings =
        Settings.builder().parse("direction", direction).parse("floor", "0.1").build();
    Evaluator evaluator = new Evaluator(List.of(settings), null);
    Tracker tracker = Tracker.start(settings);
    double loss = 0;
    for (int day = 0; day < 200; day++) {
      Instant time = Instant.ofEpochSecond(1_000_000_000L + day * 86_400L);
      double difficulty = 3 * random.nextGaussian();
      boolean yes = (difficulty < random.nextGaussian()) == direction.equals("falling");
      double chance = tracker.probability(difficulty, time);
      loss -= Math.log(yes ? chance : 1 - chance) / 200;
      tracker.respond(difficulty, yes, time);
      evaluator.add("a", response(yes, difficulty).withAnsweredAt(time.toEpochMilli()));
    }

    assertThat(evaluator.best().accuracy().logLoss()).isCloseTo(loss, within(1e-12));
    assertThat(evaluator.baselines().bestElo().accuracy().logLoss()).isCloseTo(loss, within(0.03));
  }

  @Test
  void theBaselinesMatchAWorkedExample() {
    Evaluator evaluator = new Evaluator(List.of(Settings.defaults()), null);
    Stream.of("a", "b", "a").forEach(user -> evaluator.add(user, response(true, 0)));

    assertThat(evaluator.baselines().runningMean().logLoss())
        .isCloseTo(Math.log(4) / 3, within(1e-12));
    assertThat(evaluator.baselines().userMean().logLoss())
        .isCloseTo(Math.log(6) / 3, within(1e-12));
    assertThat(evaluator.baselines().bestElo().accuracy().logLoss())
        .isCloseTo(Math.log(4 * (1 + Math.exp(-3.2 / 2))) / 3, within(1e-12));
  }

  @Test
  void findsTheDriftThatUsersHave() {
    List<Settings> choices =
        Stream.of("0", "0.1", "0.4")
            .map(drift -> Settings.builder().parse("driftPerResponse", drift).build())
            .toList();
    Evaluator evaluator = new Evaluator(choices, null);
    for (int user = 0; user < 40; user++) {
      double theta = random.nextGaussian();
      for (int i = 0; i < 200; i++, theta += 0.1 * random.nextGaussian()) {
        double difficulty = random.nextGaussian();
        boolean yes = random.nextDouble() < 1 / (1 + Math.exp(difficulty - theta));
        evaluator.add("u" + user, response(yes, difficulty));
      }
    }

    assertThat(evaluator.best().settings()).isSameAs(choices.get(1));
  }

  /** One profile gives one pair one chance, which puts no yes above a no. */
  @Test
  void aTieDoesNotSplitARunBetweenTwoProfiles() {
    Catalog catalog =
        Catalog.of(
            Stream.of("fish", "meat")
                .map(id -> new CatalogItem(id, Item.of(1, 0), null, Description.of(List.of(id))))
                .toList());
    Evaluator evaluator =
        new Evaluator(List.of(Pairs.trait("rule=track catalog=true").build()), catalog);
    Event.Shown pair = Event.Shown.pair("fish", "meat");

    evaluator.add("a", Event.response("t", Event.Said.TIE, pair));
    for (int vote = 1; vote <= Rankings.AHEAD; vote++) {
      evaluator.add("a", Event.response("t", Event.Said.of(vote < Rankings.AHEAD), pair));
    }

    assertThat(evaluator.withinUser(evaluator.best()).profiles()).isZero();
    assertThat(evaluator.ahead(evaluator.best()).profiles()).isEqualTo(0.5);
  }

  private static Event response(boolean yes, double difficulty) {
    return Event.response("t", yes, difficulty, null);
  }
}
