package io.fitq.crowd;

import java.util.Arrays;

/**
 * The evidence that one of the two answers has more than the share q at a level. It pools the level
 * with those where that answer is rarer, and averages bets that lie λ above q in logits. With y of
 * n such answers, a bet's factors multiply to exp(λy) / (1 + q(exp(λ) − 1))^n, which falls with q.
 */
final class BandSide {
  private static final int[] POOLS = {1, 2, 4, 8};
  private static final double[] POOL_WEIGHTS = {0.5, 0.25, 0.125, 0.125};
  private static final double[] BETS = {0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2};
  private static final double[] GAINS = Arrays.stream(BETS).map(Math::expm1).toArray();
  private static final double PRECISION = 1e-5;

  private final int[] asked;
  private final int[] said;
  private final int towardsRarer;
  private final double enough;
  private final int[] pooledAsked = new int[POOLS.length];
  private final int[] pooledSaid = new int[POOLS.length];

  /** How fast the latest result of {@link #logEvidence} falls with the share. */
  private double descent;

  private BandSide(int[] asked, int[] said, int towardsRarer, double delta) {
    this.asked = asked;
    this.said = said;
    this.towardsRarer = towardsRarer;
    this.enough = Math.log(2 * asked.length / delta);
  }

  static BandSide ofYeses(Sums sums, double delta) {
    return new BandSide(sums.asked(), sums.yes(), 1, delta);
  }

  static BandSide ofNoes(Sums sums, double delta) {
    int[] noes = new int[sums.levels()];
    Arrays.setAll(noes, sums::no);
    return new BandSide(sums.asked(), noes, -1, delta);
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
    int people = 0;
    int answers = 0;
    int pooled = 0;
    boolean promising = false;
    for (int pool = 0; pool < POOLS.length; pool++) {
      for (; pooled < POOLS[pool]; pooled++) {
        int other = level + towardsRarer * pooled;
        if (other >= 0 && other < asked.length) {
          people += asked[other];
          answers += said[other];
        }
      }
      pooledAsked[pool] = people;
      pooledSaid[pool] = answers;
      // No bet earns more than the χ² distance.
      double surplus = answers - people * share;
      promising |= surplus > 0 && surplus * surplus > enough * people * share * (1 - share);
    }
    return promising;
  }

  private double logEvidence(double share) {
    double[] losses = new double[BETS.length];
    double largest = Double.NEGATIVE_INFINITY;
    for (int bet = 0; bet < BETS.length; bet++) {
      losses[bet] = Math.log(1 + share * GAINS[bet]);
      for (int pool = 0; pool < POOLS.length; pool++) {
        largest = Math.max(largest, BETS[bet] * pooledSaid[pool] - losses[bet] * pooledAsked[pool]);
      }
    }
    double sum = 0;
    double slopes = 0;
    for (int bet = 0; bet < BETS.length; bet++) {
      for (int pool = 0; pool < POOLS.length; pool++) {
        double log = BETS[bet] * pooledSaid[pool] - losses[bet] * pooledAsked[pool];
        double term = POOL_WEIGHTS[pool] * Math.exp(log - largest);
        sum += term;
        slopes += term * pooledAsked[pool] * GAINS[bet] / (1 + share * GAINS[bet]);
      }
    }
    descent = slopes / sum;
    return largest + Math.log(sum / BETS.length);
  }
}
