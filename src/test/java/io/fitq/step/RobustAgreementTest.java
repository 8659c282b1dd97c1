package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Lottery;
import io.fitq.inference.Memory;
import io.fitq.literal.LiteralRobust;
import io.fitq.selection.Range;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random sessions through rule robust and its literal implementation, side by side. */
class RobustAgreementTest extends StepScenario {
  /** Raise it with -Dfitq.sessions for a longer search. */
  private static final int SESSIONS = Integer.getInteger("fitq.sessions", 6);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "epsilon=0.5 | 0.025",
        "epsilon=0.7 delta=0.2 range=-1.3,2.9 initialEstimate=5 | 0.035",
        "epsilon=1 delta=0.005 slope=3 | 0.05",
        "epsilon=0.8 floor=0.5 | 0.04",
        "epsilon=0.8 floor=0.1 ceiling=0.8 | 0.04",
        "epsilon=0.5 spacing=0.5 | 0.25",
        "epsilon=0.8 spacing=0.3 | 0.15",
        "epsilon=1 spacing=0.02 | 0.04",
        "epsilon=2 range=-90,90 | 0.1"
      })
  void bothStopOnTheSameResponse(String pairs, double step) {
    trait = Fixtures.settings("rule=robust maxQuestions=600 " + pairs);
    for (int seed = 0; seed < SESSIONS; seed++) {
      compare(step, new SplittableRandom(Objects.hash(pairs, seed)), seed % 3 * 0.04);
    }
  }

  private void compare(double step, SplittableRandom random, double skipRate) {
    Range range = trait.get(Setting.RANGE);
    double floor = trait.get(Setting.FLOOR);
    double ceiling = trait.get(Setting.CEILING);
    double epsilon = trait.get(Setting.EPSILON);
    LiteralRobust literal =
        new LiteralRobust(
            range.lowest(),
            range.highest(),
            step,
            epsilon,
            trait.get(Setting.DELTA),
            floor,
            ceiling);
    double theta = range.lowest() + range.width() * random.nextDouble(-0.1, 1.1);
    double slope = Math.exp(random.nextDouble(-0.5, 2));

    Output output = when(START);
    while (stored instanceof Session.Open open) {
      assertThat(literal.outcome()).as("at %s", output).isNull();
      double x = open.query().difficulty();
      boolean yes =
          random.nextDouble() < floor + (ceiling - floor) / (1 + Math.exp(slope * (x - theta)));
      boolean skips = skipRate > 0 && random.nextDouble() < skipRate;
      literal.setRoom(trait.procedure().room(((Evidence) open.tally()).fit()));
      Lottery lot = ((Memory.Drawing) ((Evidence) open.tally()).ruleMemory()).lot();
      if (lot != null) {
        double m = range.lowest() + lot.centre() * step;
        double from = m - lot.below() * step;
        double to = m + lot.above() * step;
        assertThat(x).isBetween(from - 1e-9, to + 1e-9);
        literal.play(x, skips ? null : yes, m, lot.slope() / step, from, to);
      }
      output = when(skips ? SKIP : yes ? YES : NO);
      if (output instanceof Query query) {
        assertThat(query.estimate()).isBetween(literal.lower() - 1e-9, literal.upper() + 1e-9);
        if (query.responses() % 10 == 0) {
          Checkpoint now = ((Session.Open) stored).checkpoint();
          assertSameInterval(now.lower(), now.upper(), literal);
        }
      }
    }

    Estimate result = (Estimate) output;
    assertThat(result.outcome().name())
        .isEqualTo(
            Objects.requireNonNullElse(
                literal.outcome(), result.responses() == 600 ? "MAX_QUESTIONS" : "MAX_SKIPS"));
    if (result.certified()) {
      assertThat(result.estimate())
          .isBetween(literal.upper() - epsilon - 1e-9, literal.lower() + epsilon + 1e-9);
    } else {
      assertSameInterval(result.lower(), result.upper(), literal);
    }
  }

  private static void assertSameInterval(Double lower, Double upper, LiteralRobust literal) {
    assertThat(Objects.requireNonNullElse(lower, Double.NEGATIVE_INFINITY))
        .isCloseTo(literal.lower(), within(1e-9));
    assertThat(Objects.requireNonNullElse(upper, Double.POSITIVE_INFINITY))
        .isCloseTo(literal.upper(), within(1e-9));
  }
}
