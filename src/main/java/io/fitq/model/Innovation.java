package io.fitq.model;

/**
 * What an answer says about a normally distributed sum z: the first derivative of its
 * log-likelihood in the mean of z, and minus the second. Any number whose covariance with z is c
 * moves by c times the gradient, and its variance falls by c² times the curvature.
 */
public record Innovation(double gradient, double curvature) {
  public static final Innovation NONE = new Innovation(0, 0);

  /** An approximate update must not claim that one response has told everything. */
  private static final double MOST_EXPLAINED = 0.9;

  /** A user's cut points are only estimated, so the yes or no keeps the rest of the say. */
  private static final double TRUST_IN_GRADES = 0.8;

  /** Returns the one that takes a belief about z to another. */
  public static Innovation between(Belief before, Belief after) {
    double variance = before.variance();
    return variance == 0
        ? NONE
        : new Innovation(
            (after.mean() - before.mean()) / variance,
            (1 - after.variance() / variance) / variance);
  }

  public Innovation times(double weight) {
    return new Innovation(weight * gradient, weight * curvature);
  }

  /** Returns the belief about an independent part of z that has this coefficient in it. */
  public Belief applied(Belief part, double coefficient) {
    double with = part.variance() * coefficient;
    return new Belief(part.mean() + with * gradient, part.variance() - with * with * curvature);
  }

  /**
   * Sharpens what a yes or a no says, by the rating that gave it. In Samejima's graded model, with
   * A and B the chances of passing the lower and the upper cut, and k the slope of the logit in z,
   * the gradient is k·(1 − A − B) and the curvature k²·(A·(1 − A) + B·(1 − B)).
   *
   * @param chance that of a yes, before the answer
   * @param variance that of z
   */
  public Innovation graded(Grade grade, double chance, double variance) {
    double surprise = (grade.yes() ? 1 : 0) - chance;
    if (!(chance > 1e-6 && chance < 1 - 1e-6)) {
      return this;
    }
    double slope = gradient / surprise;
    double low = Grade.passing(chance, grade.low());
    double high = Grade.passing(chance, grade.high());
    double bend = slope * slope * (low * (1 - low) + high * (1 - high));
    return new Innovation(
        gradient + TRUST_IN_GRADES * (slope * (1 - low - high) - gradient),
        curvature + TRUST_IN_GRADES * (Math.min(bend, MOST_EXPLAINED / variance) - curvature));
  }
}
