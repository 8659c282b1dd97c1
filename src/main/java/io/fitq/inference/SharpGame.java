package io.fitq.inference;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * The constants of rule {@code sharp}. Only the split of δ between {@code openingWealth} and {@code
 * evidenceThreshold} bears on validity; the rest set the length of a session.
 *
 * @param spacing h, the distance between grid points
 * @param openingWealth w₀; an account closes its point on reaching 1
 * @param horizon H, the information by which the bets aim to get there
 * @param evidenceThreshold the E_σ that closes a point and all beyond it
 * @param firstCheckError the standard error from which on the rule is checked
 */
record SharpGame(
    double spacing,
    double openingWealth,
    double horizon,
    double evidenceThreshold,
    double firstCheckError) {

  static final int POINTS_PER_EPSILON = 40;

  /** The share of δ kept for E_σ. */
  private static final double RESERVE = 0.02;

  static SharpGame of(double epsilon, double delta) {
    double wealth = (1 - RESERVE) * delta / 2;
    double quantile = Math.sqrt(2) * InverseErfc.value(2 * wealth);
    double normalInformation = quantile * quantile / (epsilon * epsilon);
    return new SharpGame(
        epsilon / POINTS_PER_EPSILON,
        wealth,
        1.2 * normalInformation,
        Math.log(2 / (RESERVE * delta)),
        1 / Math.sqrt(0.9 * normalInformation));
  }

  /** Returns the grid point of a rank. On both sides the rank rises inwards. */
  double theta(int side, long rank) {
    return (double) (side * rank) * spacing;
  }
}
