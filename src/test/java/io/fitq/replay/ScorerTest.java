package io.fitq.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.fitq.inference.Outcome;
import io.fitq.session.Estimate;
import io.fitq.session.Limits;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.session.Tracker;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScorerTest {
  private static final Event YES = Event.response("t", true, 0.0, null);
  private static final Settings TRACK = Settings.builder().parse("rule", "track").build();

  private final Settings twoQuestions =
      Settings.builder().parse("rule", "budget").parse("budget", "2").build();
  private final Scorer scorer =
      new Scorer(
          Traits.of(Map.of(Traits.ANY, twoQuestions)), Map.of(), Map.of(), Clock.systemUTC());

  @Test
  void givesOneEstimateASessionInTheOrderOfTheirStarts() {
    scorer.apply("slow", YES);
    scorer.apply("quick", YES);
    scorer.apply("quick", YES);
    assertThat(scorer.apply("quick", YES))
        .extracting(Refusal::reason)
        .isEqualTo(Refusal.Reason.SESSION_ENDED);
    scorer.apply("quick", Event.of(Event.Type.START, "t"));

    assertThat(scorer.finish())
        .extracting(Estimate::userId, Estimate::outcome, Estimate::responses)
        .containsExactly(
            tuple("slow", Outcome.CLOSED, 1),
            tuple("quick", Outcome.BUDGET_SPENT, 2),
            tuple("quick", Outcome.CLOSED, 0));
  }

  @Test
  void forgetsAnOpenSessionWithoutAnEstimate() {
    scorer.apply("a", YES);
    scorer.apply("b", YES);
    scorer.apply("a", Event.of(Event.Type.FORGET, "*"));
    scorer.apply("b", Event.of(Event.Type.FORGET, "other"));
    assertThat(scorer.finish()).extracting(Estimate::userId).containsExactly("b");
  }

  @Test
  void noProfileDriftsWhileALogWithoutTimesIsRead() {
    Clock racing =
        ((InstantSource)
                Stream.iterate(Instant.EPOCH, time -> time.plus(Duration.ofDays(99))).iterator()
                    ::next)
            .withZone(ZoneOffset.UTC);
    Scorer tracking = new Scorer(Traits.of(Map.of("t", TRACK)), Map.of(), Map.of(), racing);
    Tracker tracker = Tracker.start(TRACK);
    for (int i = 0; i < 5; i++) {
      tracking.apply("a", YES);
      tracker.respond(0, true, Instant.EPOCH);
    }

    assertThat(tracking.profiles())
        .extracting(Profile::estimate)
        .containsExactly(tracker.profile().estimate());
  }

  @ParameterizedTest
  @CsvSource({"1, ''", "-1, direction: rising", "0.3, fitq evaluate"})
  void warnsOfAWrongCurveUnderTrackButNotOfTheDriftThatIsSet(double slope, String warning) {
    Settings drifting = TRACK.toBuilder().parse("driftPerResponse", "0.1").build();
    Scorer tracking =
        new Scorer(Traits.of(Map.of("t", drifting)), Map.of(), Map.of(), Clock.systemUTC());
    Random random = new Random(3);
    for (int user = 0; user < 10; user++) {
      double theta = 0;
      for (int i = 0; i < 500; i++, theta += 0.1 * random.nextGaussian()) {
        double gap = random.nextGaussian();
        boolean yes = random.nextDouble() < 1 / (1 + Math.exp(slope * gap));
        tracking.apply("u" + user, Event.response("t", yes, theta + gap, null));
      }
    }

    tracking.finish();
    assertThat(tracking.faults())
        .hasSize(warning.isEmpty() ? 0 : 1)
        .allMatch(fault -> fault.text().contains(warning));
  }

  @Test
  void holdsTheServicesLimitOnOpenTraits() {
    for (int trait = 0; trait < Limits.OPEN_TRAITS_PER_USER; trait++) {
      assertThat(scorer.apply("a", Event.of(Event.Type.START, "t" + trait))).isNull();
    }
    assertThat(scorer.apply("a", YES))
        .extracting(Refusal::reason)
        .isEqualTo(Refusal.Reason.TOO_MANY_TRAITS);
  }
}
