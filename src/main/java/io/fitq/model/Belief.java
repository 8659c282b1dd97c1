package io.fitq.model;

import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * A normal belief about θ. Everything that follows from it is approximate.
 *
 * <p>For a logistic item and a response y of 1 or 0, a belief with the mean μ and the variance v
 * becomes:
 *
 * <pre>
 * k = 1/√(1 + π·a²·v/8)      p = logistic(k·a·(μ − b))
 * μ ← μ + v·a·k·(y − p)      v ← v − (v·a·k)²·p·(1 − p)
 * </pre>
 */
public record Belief(double mean, double variance) {
  /** An approximate update must not claim that one response has told everything. */
  private static final double MOST_NARROWING = 0.1;

  /** Returns the chance of a yes to an item, averaged over this belief. */
  public double chance(ResponseModel model, Item item) {
    return item.floor() + item.span() * rise(model, item.slope(), item.difficulty());
  }

  /** Returns the same for an item that has no floor and no ceiling. */
  public double rise(ResponseModel model, double slope, double difficulty) {
    return BlurredCurve.chance(
        model.curve(), slope * (mean - difficulty), slope * slope * variance);
  }

  /**
   * Returns the normal belief with the mean and variance of the posterior after a response. With Z
   * the chance of that response, these are μ + v·(ln Z)′ and v + v²·(ln Z)″, derived in μ.
   */
  public Belief after(ResponseModel model, Item item, boolean yes) {
    double slope = yes ? item.slope() : -item.slope();
    BlurredCurve curve =
        BlurredCurve.of(
            (yes ? model : model.reflected()).curve(),
            slope * (mean - item.difficulty()),
            slope * slope * variance);
    double byLuck = yes ? item.floor() : 1 - item.ceiling();
    double earned = item.span() * curve.chance();
    double shareEarned = byLuck == 0 ? 1 : earned / (byLuck + earned);
    double first = slope * shareEarned * curve.rise();
    double second = slope * slope * shareEarned * curve.bend() - first * first;
    double moved = mean + variance * first;
    return new Belief(
        Item.bounded(moved), variance * Math.max(MOST_NARROWING, 1 + variance * second));
  }

  /** Returns this belief after a share, from 0 to 1, of the evidence that leads to another. */
  public Belief towards(Belief other, double share) {
    if (share == 1 || variance == 0) {
      return other;
    }
    double pull = share * variance / (share * variance + (1 - share) * other.variance);
    return new Belief(
        mean + pull * (other.mean - mean), (1 - pull) * variance + pull * other.variance);
  }

  /**
   * Returns the difficulty at which items of this shape get a yes with this chance. It is infinite
   * if the curve never gets there, or if the mean is.
   */
  public double difficultyAccepted(ResponseModel model, Item shape, double chance) {
    double wanted = (chance - shape.floor()) / shape.span();
    double blur = shape.slope() * shape.slope() * variance;
    double reach = 1e3 * Math.sqrt(1 + blur);
    double gap;
    if (BlurredCurve.chance(model.curve(), reach, blur) <= wanted) {
      gap = Double.POSITIVE_INFINITY;
    } else if (BlurredCurve.chance(model.curve(), -reach, blur) >= wanted) {
      gap = Double.NEGATIVE_INFINITY;
    } else {
      gap =
          new BrentSolver(1e-9, 1e-9, 1e-9)
              .findRoot(
                  z -> BlurredCurve.chance(model.curve(), z, blur) - wanted, -reach, 0, reach);
    }
    return Double.isInfinite(mean) ? mean : mean - gap / shape.slope();
  }
}
