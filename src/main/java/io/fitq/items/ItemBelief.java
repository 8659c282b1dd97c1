package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.Item;

/**
 * A normal belief about an item's slope a and difficulty b. All that follows from it is
 * approximate.
 *
 * @param slopeError the standard error of a
 * @param difficultyError the standard error of b
 * @param correlation between the two errors
 */
public record ItemBelief(
    double slope,
    double difficulty,
    double slopeError,
    double difficultyError,
    double correlation) {

  /** Throws {@link IllegalArgumentException} if a number is out of bounds. */
  public ItemBelief {
    Item.check(slope, difficulty, 0, 1);
    if (!(slopeError >= 0
        && difficultyError >= 0
        && Double.isFinite(slopeError + difficultyError)
        && Math.abs(correlation) <= 1)) {
      throw new IllegalArgumentException(
          "se_a and se_b must be 0 or more, and their correlation from -1 to 1");
    }
  }

  /** Returns the belief about b alone. */
  public Belief ofDifficulty() {
    return new Belief(difficulty, difficultyError * difficultyError);
  }

  /** Returns this belief with another one about b. */
  public ItemBelief with(Belief b) {
    return new ItemBelief(slope, b.mean(), slopeError, Math.sqrt(b.variance()), 0);
  }

  /** Returns a·se_b: how unsure the difficulty is, on the scale of the curve itself. */
  public double doubt() {
    return slope * difficultyError;
  }

  /** Returns how much the item's errors add to the variance of a·(θ − b), for such a user. */
  double gapVariance(Belief user) {
    double bySlope = (user.mean() - difficulty) * slopeError;
    double variance =
        bySlope * bySlope
            + user.variance() * slopeError * slopeError
            + doubt() * (doubt() - 2 * correlation * bySlope);
    return Math.max(0, variance);
  }
}
