package io.fitq.session;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.state.Snapshots;
import java.time.Instant;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The prior of plain difficulties says no more than the settings do. */
class PriorTest {
  private static final int USERS = 1000;
  private static final Instant NOON = Instant.parse("2025-01-01T12:00:00Z");

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "slope=0.3 range=0,100 initialEstimate=50 | 50   | 20",
        "slope=0.3 range=0,100                    | 60   | 15",
        "slope=0.3 initialEstimate=50             | 50   | 20",
        "slope=0.3                                | 50   | 20",
        "slope=0.003 range=0,10000                | 3000 | 1200",
        "slope=0.73                               | -6   | 2.5",
        "slope=0.73 priorDeviation=2.5            | -6   | 2.5",
        "slope=0.0058 direction=rising            | 1500 | 350",
        "slope=1 model=probit                     | 1e6  | 3",
        "slope=1                                  | 0    | 1"
      })
  void twelveAnswersGiveUnbiasedProfilesAndHonestIntervals(
      String pairs, double mean, double spread) {
    Settings trait = settings("rule=track " + pairs);
    double covered = 0;
    double bias = 0;
    for (int user = 0; user < USERS; user++) {
      double theta = random.nextGaussian(mean, spread);
      Tracker tracker = Tracker.start(trait);
      for (int i = 0; i < 12; i++) {
        double shown = random.nextGaussian(mean, 1.5 * spread);
        boolean yes = trait.plain().counted(Fixtures.answer(trait, theta, shown, random));
        tracker.respond(shown, yes, NOON);
      }
      double error = tracker.profile().estimate() - theta;
      covered += Math.abs(error) <= 1.645 * tracker.profile().deviation() ? 1.0 / USERS : 0;
      bias += error / USERS;
    }

    assertThat(covered).isBetween(0.85, 0.95);
    assertThat(bias).isCloseTo(0, within(0.1 * spread));
  }

  @Test
  void aStaircaseFromFarBelowReachesTheUser() {
    Tracker tracker = Tracker.start(settings("rule=track"));
    for (int shown = 0; shown <= 110; shown += 10) {
      tracker.respond(shown, shown < 75, NOON);
    }

    assertThat(tracker.profile().estimate()).isBetween(70.0, 80.0);
  }

  @Test
  void withNoCentreANewUserIsAsLikelyToSayYesAsNo() {
    assertThat(Tracker.start(settings("rule=track")).probability(1000)).isEqualTo(0.5);
    assertThat(Tracker.start(settings("rule=track range=0,100")).profile().estimate())
        .isEqualTo(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "range=-9,3", "initialEstimate=1", "priorDeviation=2"})
  void aSessionAndARestoredLearnerHaveTheTrackersPrior(String pairs) {
    Settings trait = settings("rule=track driftPerDay=0 " + pairs);
    Tracker tracker = Tracker.start(trait);
    Learner learner = Learner.start(trait);
    for (int i = 0; i < 4; i++) {
      learner = Snapshots.restoreLearner(Snapshots.save(learner));
      tracker.respond(-6.0 + i, i < 2);
      learner.respond(-6.0 + i, i < 2);
    }

    assertThat(learner.profile().estimate()).isEqualTo(tracker.profile().estimate());
  }
}
