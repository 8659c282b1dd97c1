package io.fitq.model;

/**
 * A rating, as the two cut points between which it lies for its user. They are in logits from the
 * cut between no and yes, and the outer one may be infinite.
 */
public record Grade(float low, float high) {
  /** Throws {@link IllegalArgumentException} unless both lie on one side, in order. */
  public Grade {
    if (!(low <= high && (low >= 0 || high <= 0))) {
      throw new IllegalArgumentException("a grade's cut points are impossible");
    }
  }

  public boolean yes() {
    return high > 0;
  }

  /** Returns the chance of a rating above a cut point, given that of a yes. */
  static double passing(double chance, double cut) {
    return chance / (chance + (1 - chance) * Math.exp(cut));
  }
}
