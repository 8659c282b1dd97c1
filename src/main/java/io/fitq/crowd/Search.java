package io.fitq.crowd;

import java.util.Arrays;

/**
 * The plan for the goal threshold. It asks where the crossing may be until that is known roughly,
 * and then at both ends of the window that promises to be certified soonest.
 */
final class Search {
  /** How many answers at a level weigh as much as the curves' prediction for it. */
  private static final double CURVE_WEIGHT = 1000;

  private static final double BOLDEST = 0.98;

  /** How far from a level, in windows, the crossing may lie for a bet there to matter. */
  private static final double REACH = 0.55;

  private final Terms terms;
  private final Curves curves;
  private final CurveFit fit;
  private final Sums sums;
  private final double[] predictions;

  Search(Terms terms, Curves curves, Sums sums) {
    this.terms = terms;
    this.curves = curves;
    this.fit = new CurveFit(curves, sums);
    this.sums = sums;
    this.predictions = new double[sums.levels()];
    Arrays.setAll(predictions, this::prediction);
  }

  double[] predictions() {
    return predictions;
  }

  /** Returns the median place of the crossing, in levels. */
  double crossing() {
    return curves.position(fit.quantile(0.5));
  }

  /** Returns the chance with which each level is to be asked. */
  double[] chances(Bracket closed) {
    int window = terms.window();
    int last = sums.levels() - 1;
    double[] asLower = closed.lackingBelow(sums.evidenceAbove(), terms.enoughEvidence());
    double[] asUpper = closed.lackingAbove(sums.evidenceBelow(), terms.enoughEvidence());
    Arrays.setAll(asLower, level -> people(asLower[level], level, 1));
    Arrays.setAll(asUpper, level -> people(asUpper[level], level, -1));
    int best = 0;
    for (int first = 1; first + window <= last; first++) {
      if (asLower[first] + asUpper[first + window] < asLower[best] + asUpper[best + window]) {
        best = first;
      }
    }
    double inside = asLower[best] + asUpper[best + window];
    // To show that the crossing lies beyond an end of the range is a way to finish too.
    double least = Math.min(inside, Math.min(asUpper[0], asLower[last]));
    if (fit.quantile(0.84) - fit.quantile(0.16) > 1.5 * window
        || least == 0
        || Double.isInfinite(least)) {
      return aroundTheCrossing();
    }
    double[] chances = new double[last + 1];
    if (least == inside) {
      chances[best] = asLower[best] / inside;
      chances[best + window] = asUpper[best + window] / inside;
    } else {
      chances[least == asUpper[0] ? 0 : last] = 1;
    }
    return chances;
  }

  private double[] aroundTheCrossing() {
    double[] chances = new double[sums.levels()];
    for (int crossing = 0; crossing < curves.crossings(); crossing++) {
      int before = (int) Math.floor(curves.position(crossing));
      for (int level = before; level <= before + 1; level++) {
        chances[Math.max(0, Math.min(chances.length - 1, level))] += fit.chances[crossing] / 2;
      }
    }
    return chances;
  }

  /** Returns how many people it takes to gain some evidence by a level's bet on one side. */
  private double people(double evidence, int level, int side) {
    double bet = predictions[level];
    double share = terms.share();
    if (evidence == 0) {
      return 0;
    }
    double gain = bet * Math.log(bet / share) + (1 - bet) * Math.log((1 - bet) / (1 - share));
    return side * (bet - share) > 0 && gain > 0 ? evidence / gain : Double.POSITIVE_INFINITY;
  }

  /**
   * A bet on yes counts for the levels below it, so it matters only if the crossing is not far
   * above. It is made as if that were known. A plan that knows little thus bets little, and a stale
   * one cannot run up losses that would take thousands of people to make good.
   */
  private double prediction(int level) {
    double reach = Math.max(1, REACH * terms.window());
    double share = terms.share();
    double high = expected(level, Double.NEGATIVE_INFINITY, level + reach);
    double low = expected(level, level - reach, Double.POSITIVE_INFINITY);
    double bet = high > share ? high : Math.min(low, share);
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
