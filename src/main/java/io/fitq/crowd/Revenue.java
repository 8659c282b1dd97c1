package io.fitq.crowd;

import java.util.Arrays;

/** The goal revenue, which is decided from the band. A level earns (price − cost) × share. */
final class Revenue {
  /** How strongly the plan prefers the rivals that may earn most. */
  private static final double FOCUS = 5;

  /** A level's own answers outweigh the band's lower bound once there are more than so many. */
  private static final int FEW = 20;

  private final double[] prices;
  private final double cost;
  private final double tolerance;
  private final Sums sums;
  private final Band band;

  Revenue(Terms terms, double[] prices, Sums sums, Band band) {
    this.prices = prices;
    this.cost = terms.cost();
    this.tolerance = terms.tolerance();
    this.sums = sums;
    this.band = band;
  }

  /** Returns the level that is sure to earn most, and the span of those that may be the best. */
  Verdict verdict() {
    int safest = best(band.lower());
    double sure = earning(safest, band.lower());
    boolean certified = sure > 0;
    int first = safest;
    int last = safest;
    for (int level = 0; level < prices.length; level++) {
      double most = earning(level, band.upper());
      certified &= level == safest || sure >= (1 - tolerance) * most;
      if (most >= sure) {
        first = Math.min(first, level);
        last = Math.max(last, level);
      }
    }
    // A rising share narrows the band before it empties it, so a hint of one is worth waiting for.
    return new Verdict(
        certified && !Band.hintsAtARise(sums) ? StudyOutcome.CERTIFIED : null,
        sure > 0 ? Double.valueOf(prices[safest]) : null,
        prices[first],
        prices[last]);
  }

  /**
   * Returns the chance with which each level is to be asked. A certificate needs a higher lower
   * bound for the level that seems best, or lower upper bounds for its rivals.
   */
  double[] chances() {
    double[] guess = new double[prices.length];
    Arrays.setAll(guess, level -> guess(level));
    int leader = best(guess);
    double sure = earning(best(band.lower()), band.lower());
    double highest = earning(best(band.upper()), band.upper());
    double[] chances = new double[prices.length];
    for (int level = 0; level < prices.length; level++) {
      double most = earning(level, band.upper());
      if (level != leader && (1 - tolerance) * most > sure) {
        chances[level] =
            effort(level, band.upper()[level] - guess[level])
                * Math.exp((most / highest - 1) * FOCUS / tolerance);
      }
    }
    double rivals = Arrays.stream(chances).sum();
    double own = effort(leader, guess[leader] - band.lower()[leader]);
    double toLeader = rivals == 0 ? 1 : own < rivals ? 0.5 : 0.1;
    Arrays.setAll(chances, level -> rivals == 0 ? 0 : chances[level] / rivals * (1 - toLeader));
    chances[leader] = toLeader;
    return chances;
  }

  /** Returns the people that it takes, in proportion, to move a bound whose width goes as 1/√n. */
  private double effort(int level, double width) {
    return (sums.asked()[level] + 1) / ((prices[level] - cost) * Math.max(width, 1e-9));
  }

  private double guess(int level) {
    double share = (sums.yes()[level] + FEW * band.lower()[level]) / (sums.asked()[level] + FEW);
    return Math.max(band.lower()[level], Math.min(band.upper()[level], share));
  }

  /** Of equals it takes the highest price, which is above the cost if any is. */
  private int best(double[] shares) {
    int best = prices.length - 1;
    for (int level = best - 1; level >= 0; level--) {
      best = earning(level, shares) > earning(best, shares) ? level : best;
    }
    return best;
  }

  private double earning(int level, double[] shares) {
    return Math.max(0, prices[level] - cost) * shares[level];
  }
}
