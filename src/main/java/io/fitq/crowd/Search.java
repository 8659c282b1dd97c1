package io.fitq.crowd;

import java.util.Arrays;

/**
 * The plan for the goal threshold. It asks where the crossing may be until that is known roughly,
 * and then at both ends of the window that promises to be certified soonest.
 */
final class Search {
  /** How many answers at a level weigh as much as the curves' prediction for it. */
  private static final double CURVE_WEIGHT = 200;

  private static final double BOLDEST = 0.98;
  private static final double REACH = 0.6;
  private static final double WIDE = 1;

  private final Terms terms;
  private final Curves curves;
  private final CurveFit fit;
  private final Sums sums;
  private final int levels;
  private final double[] predictions;

  Search(Terms terms, Curves curves, Sums sums) {
    this.terms = terms;
    this.curves = curves;
    this.fit = new CurveFit(curves, sums);
    this.sums = sums;
    this.levels = sums.levels();
    this.predictions = new double[levels];
    Arrays.setAll(predictions, this::prediction);
  }

  double[] predictions() {
    return predictions;
  }

  /** Returns the likeliest place of the crossing, in levels. */
  double crossing() {
    return curves.position(fit.quantile(0.5));
  }

  /**
   * Returns where to ask.
   *
   * @param closed the levels that need no more evidence
   */
  double[] chances(Bracket closed) {
    double[] chances = new double[levels];
    int window = terms.window();
    double[] below = closed.lackingBelow(sums.evidenceAbove(), terms.enoughEvidence());
    double[] above = closed.lackingAbove(sums.evidenceBelow(), terms.enoughEvidence());
    for (int level = 0; level < levels; level++) {
      below[level] = people(below[level], level, 1);
      above[level] = people(above[level], level, -1);
    }
    // To show that the crossing lies beyond an end of the range is a way to finish too.
    double least = Math.min(above[0], below[levels - 1]);
    for (int first = 0; first + window < levels; first++) {
      least = Math.min(least, below[first] + above[first + window]);
    }
    boolean vague = fit.quantile(0.84) - fit.quantile(0.16) > WIDE * window;
    if (vague || least == 0 || Double.isInfinite(least)) {
      for (int crossing = 0; crossing < curves.crossings(); crossing++) {
        for (int side = 0; side < 2; side++) {
          int level = (int) Math.floor(curves.position(crossing)) + side;
          chances[Math.max(0, Math.min(levels - 1, level))] += fit.chances[crossing] / 2;
        }
      }
      return chances;
    }
    int low = 0;
    if (least == above[0]) {
      chances[0] = 1;
    } else if (least == below[levels - 1]) {
      chances[levels - 1] = 1;
    } else {
      while (below[low] + above[low + window] > least) {
        low++;
      }
      double share = below[low] / least;
      chances[low] = share;
      chances[low + window] = 1 - share;
    }
    return chances;
  }

  /** Returns how many people it takes to gain some evidence by the bets at a level. */
  private double people(double evidence, int level, int side) {
    double bet = predictions[level];
    double share = terms.share();
    if (evidence == 0 || side * (bet - share) <= 0) {
      return evidence == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    return evidence / (bet * Math.log(bet / share) + (1 - bet) * Math.log((1 - bet) / (1 - share)));
  }

  /**
   * A bet on yes counts for the levels below it, so it matters only if the crossing is not far
   * above. Given just that, a plan that knows little bets nothing, and can lose nothing.
   */
  private double prediction(int level) {
    double reach = REACH * terms.window();
    double share = terms.share();
    double high = expected(level, Double.NEGATIVE_INFINITY, level + reach);
    double low = expected(level, level - reach, Double.POSITIVE_INFINITY);
    double bet = high > share ? high : low < share ? low : share;
    return Math.max(1 - BOLDEST, Math.min(BOLDEST, bet));
  }

  /** Returns the share of yeses at a level if the crossing lies between two places. */
  private double expected(int level, double from, double to) {
    double chance = 0;
    double sum = 0;
    for (int crossing = 0; crossing < curves.crossings(); crossing++) {
      double position = curves.position(crossing);
      if (position >= from && position <= to) {
        chance += fit.chances[crossing];
        sum += fit.chances[crossing] * fit.shares[crossing][level];
      }
    }
    return chance == 0
        ? terms.share()
        : (sums.yes()[level] + CURVE_WEIGHT * sum / chance) / (sums.asked()[level] + CURVE_WEIGHT);
  }
}
