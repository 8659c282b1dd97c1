package io.fitq.crowd;

import java.util.Arrays;

/**
 * The evidence that one of the two answers has more than the share q at a level. It pools the level
 * with those where that answer is rarer, and averages bets that lie λ above q in logits. With y of
 * n such answers, a bet's factors multiply to exp(λy) / (1 + q(exp(λ) − 1))^n, which falls with q.
 */
final class BandSide {
  private static final double[] BETS = {0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2};
  private static final double[] GAINS = Arrays.stream(BETS).map(Math::expm1).toArray();
  private static final double PRECISION = 1e-5;

  /** The sums over all levels before each. */
  private final int[] askedBefore;

  private final int[] saidBefore;
  private final boolean poolsUpwards;
  private final double enough;

  /** For pools of 1, 2, 4, … levels, up to 8 or a third of all. Each has half the last one's. */
  private final double[] weights;

  private final int[] pooledAsked;
  private final int[] pooledSaid;

  /** How fast the latest result of {@link #logEvidence} falls with the share. */
  private double descent;

  private BandSide(Sums sums, boolean ofYeses, double delta) {
    int levels = sums.levels();
    askedBefore = new int[levels + 1];
    saidBefore = new int[levels + 1];
    for (int level = 0; level < levels; level++) {
      askedBefore[level + 1] = askedBefore[level] + sums.asked()[level];
      saidBefore[level + 1] = saidBefore[level] + (ofYeses ? sums.yes()[level] : sums.no(level));
    }
    poolsUpwards = ofYeses;
    enough = Math.log(2 * levels / delta);
    int pools = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(8, levels / 3));
    weights = new double[pools];
    Arrays.setAll(weights, pool -> 1.0 / (1 << Math.min(pool + 1, pools - 1)));
    pooledAsked = new int[pools];
    pooledSaid = new int[pools];
  }

  static BandSide ofYeses(Sums sums, double delta) {
    return new BandSide(sums, true, delta);
  }

  static BandSide ofNoes(Sums sums, double delta) {
    return new BandSide(sums, false, delta);
  }

  boolean rulesOut(int level, double share) {
    return pool(level, share) && logEvidence(share) > enough;
  }

  /** Returns the highest share that is ruled out, or {@code known} if that is higher. */
  double leastShare(int level, double known) {
    double share = known;
    // The log evidence is convex in the share, so no step of Newton's goes past the bound.
    for (double step = pool(level, known) ? 1 : 0; step > PRECISION; share += step) {
      double excess = logEvidence(share) - enough;
      step = excess > 0 ? excess / descent : 0;
    }
    return share;
  }

  /** Fills the pools, and says whether one of them could hold enough against the share. */
  private boolean pool(int level, double share) {
    boolean promising = false;
    for (int pool = 0; pool < weights.length; pool++) {
      int from = poolsUpwards ? level : Math.max(0, level + 1 - (1 << pool));
      int to = poolsUpwards ? Math.min(askedBefore.length - 1, level + (1 << pool)) : level + 1;
      pooledAsked[pool] = askedBefore[to] - askedBefore[from];
      pooledSaid[pool] = saidBefore[to] - saidBefore[from];
      // No bet earns more than the χ² distance.
      double expected = pooledAsked[pool] * share;
      double surplus = pooledSaid[pool] - expected;
      promising |= surplus > 0 && surplus * surplus > enough * expected * (1 - share);
    }
    return promising;
  }

  private double logEvidence(double share) {
    double[] losses = new double[BETS.length];
    double largest = Double.NEGATIVE_INFINITY;
    for (int bet = 0; bet < BETS.length; bet++) {
      losses[bet] = Math.log(1 + share * GAINS[bet]);
      for (int pool = 0; pool < weights.length; pool++) {
        largest = Math.max(largest, BETS[bet] * pooledSaid[pool] - losses[bet] * pooledAsked[pool]);
      }
    }
    double sum = 0;
    double slopes = 0;
    for (int bet = 0; bet < BETS.length; bet++) {
      for (int pool = 0; pool < weights.length; pool++) {
        double log = BETS[bet] * pooledSaid[pool] - losses[bet] * pooledAsked[pool];
        double term = weights[pool] * Math.exp(log - largest);
        sum += term;
        slopes += term * pooledAsked[pool] * GAINS[bet] / (1 + share * GAINS[bet]);
      }
    }
    descent = slopes / sum;
    return largest + Math.log(sum / BETS.length);
  }
}
