package io.fitq.crowd;

import java.util.Arrays;

/** The goal revenue, which is decided from the band. A level earns (price − cost) × share. */
record Revenue(double[] prices, double cost, double tolerance, Band band) {
  /** Returns the level that is sure to earn most, and the span of those that may be the best. */
  Verdict verdict() {
    int leader = safest();
    double floor = earning(leader, band.lower());
    boolean certified = true;
    int first = leader;
    int last = leader;
    for (int level = 0; level < prices.length; level++) {
      double most = earning(level, band.upper());
      certified &= level == leader || floor >= (1 - tolerance) * most;
      if (most >= floor) {
        first = Math.min(first, level);
        last = Math.max(last, level);
      }
    }
    return Verdict.between(certified ? StudyOutcome.CERTIFIED : null, prices, first, last)
        .estimating(certified || floor > 0 ? Double.valueOf(prices[leader]) : null);
  }

  /**
   * Returns where to ask: at the level that seems best, and at those which the band cannot yet put
   * below what that one will be shown to earn.
   */
  double[] chances(Sums sums) {
    double[] guess = new double[prices.length];
    Arrays.setAll(guess, level -> guess(sums, level));
    int leader = best(guess);
    double floor = earning(safest(), band.lower());
    double[] chances = new double[prices.length];
    double highest = 0;
    for (int level = 0; level < prices.length; level++) {
      highest = Math.max(highest, level == leader ? 0 : earning(level, band.upper()));
    }
    double rivalsCost = 0;
    double rivals = 0;
    for (int level = 0; level < prices.length; level++) {
      double most = earning(level, band.upper());
      if (level != leader && most > 0 && (1 - tolerance) * most > floor) {
        // The width of a bound goes as 1/√n, so a unit of it costs about 2n/width more people.
        double price = (sums.asked()[level] + 1) / (most - earning(level, guess) + 1e-9 * most);
        double nearness = Math.exp((most / highest - 1) * SHARPNESS / tolerance);
        chances[level] = price * nearness;
        rivals += chances[level];
        rivalsCost += price * nearness;
      }
    }
    double width = earning(leader, guess) - earning(leader, band.lower());
    double leaderCost = (sums.asked()[leader] + 1) / Math.max(width, 1e-9 * highest + 1e-300);
    double toLeader = rivals == 0 ? 1 : leaderCost < rivalsCost ? 0.5 : 0.1;
    for (int level = 0; level < prices.length && rivals > 0; level++) {
      chances[level] *= (1 - toLeader) / rivals;
    }
    chances[leader] = toLeader;
    return chances;
  }

  private static final double SHARPNESS = 5;

  private double guess(Sums sums, int level) {
    double middle = (band.lower()[level] + band.upper()[level]) / 2;
    double share = (sums.yes()[level] + 20 * band.lower()[level]) / (sums.asked()[level] + 20);
    return Math.max(band.lower()[level], Math.min(band.upper()[level], share));
  }

  private int safest() {
    return best(band.lower());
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
