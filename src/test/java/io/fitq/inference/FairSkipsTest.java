package io.fitq.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The step of the proofs that skips and drift could break: a bet against a point that θ does not
 * lie beyond gains nothing on average, whatever is skipped. The mean is summed, not sampled.
 */
class FairSkipsTest {
  private static final ResponseModel MODEL = ResponseModel.named("logistic");
  private static final double EPSILON = 0.5;
  private static final double EXACT = 1e-12;

  /** What one question multiplies a supermartingale by, which bets on a side against 0. */
  enum Bet {
    EVIDENCE {
      @Override
      double factor(Observation question, int side) {
        return Math.exp(question.evidence(MODEL, side, 0));
      }
    },
    INTERVAL {
      @Override
      double factor(Observation question, int side) {
        double[] evidence = new double[AnytimeInterval.COPIES];
        Stake[] stakes = AnytimeInterval.multiples(question.stake());
        AnytimeInterval.add(evidence, MODEL, question, stakes, side, 0);
        return Math.exp(AnytimeInterval.logMeanWealth(evidence));
      }
    },
    SHARP {
      @Override
      double factor(Observation question, int side) {
        SharpGame game = SharpGame.of(EPSILON, 0.05);
        double[] stored = new double[SharpAccount.STORED_LENGTH];
        new SharpAccount(game, side, 0).after(MODEL, question).write(stored, 0);
        return stored[1] / game.openingWealth();
      }
    },
    CLASSIFY {
      @Override
      double factor(Observation question, int side) {
        Memory start = ClassifyRule.of(side * EPSILON, EPSILON, 0.05).start(0);
        double[] ratios = start.plus(Fit.empty(MODEL, 0), question).memory().numbers();
        return Math.exp(side > 0 ? ratios[0] : ratios.length == 1 ? -ratios[0] : ratios[1]);
      }
    };

    abstract double factor(Observation question, int side);
  }

  @ParameterizedTest
  @EnumSource
  void noWayOfSkippingGainsOnAverage(Bet bet) {
    assertThat(mostMeanGain(bet, /* skipsCount= */ true)).isBetween(-1e-3, EXACT);
  }

  @Test
  void skipsThatAreIgnoredAreCaught() {
    for (Bet bet : Bet.values()) {
      assertThat(mostMeanGain(bet, /* skipsCount= */ false)).isGreaterThan(0.05);
    }
  }

  /** The mean is linear in the chances of skipping, so always and never are the worst cases. */
  private static double mostMeanGain(Bet bet, boolean skipsCount) {
    SplittableRandom random = new SplittableRandom(1);
    double most = Double.NEGATIVE_INFINITY;
    for (int trial = 0; trial < 1000; trial++) {
      int side = trial % 2 == 0 ? 1 : -1;
      Item item =
          new Item(
              random.nextDouble(0.3, 3),
              random.nextDouble(-3, 3),
              random.nextDouble(0, 0.3),
              random.nextDouble(0.8, 1));
      Stake stake = Stake.of(random.nextDouble(Stake.MAX));
      double room = random.nextInt(2, 9) / 8.0;
      Observation yes = new Observation(item, true, stake).within(room);
      Observation no = new Observation(item, false, stake).within(room);
      double skipped = skipsCount ? bet.factor(yes.asSkip(), side) : 1;
      double chance = MODEL.probability(item, trial % 3 == 0 ? -side * random.nextDouble(2) : 0);
      double mean =
          chance * Math.max(skipped, bet.factor(yes, side))
              + (1 - chance) * Math.max(skipped, bet.factor(no, side));
      most = Math.max(most, mean - 1);
    }
    return most;
  }
}
