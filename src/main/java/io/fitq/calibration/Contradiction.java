package io.fitq.calibration;

import io.fitq.model.ResponseModel;
import java.util.List;
import java.util.Optional;

/**
 * The likeliest way in which answers depart from the curves that they were scored with.
 *
 * @param size for {@code FLATTER}, the true slopes as a share of the given ones; for {@code FLOOR}
 *     and {@code CEILING}, that chance; for {@code LAPSES}, the share of coin tosses; otherwise NaN
 */
public record Contradiction(Cause cause, double size) {
  /** A way to depart. Steeper curves are not one, since they only make a certificate safer. */
  public enum Cause {
    /** The curve runs the other way. */
    REVERSED,
    /** A yes is likeliest in the middle. */
    PEAKED,
    /** The answers hardly depend on the difficulty. */
    UNRELATED,
    FLATTER,
    /** The floor is higher than given. */
    FLOOR,
    /** The ceiling is lower than given. */
    CEILING,
    /** Both of those. */
    LAPSES,
    /** The given floor or ceiling is not there. */
    NO_LIMITS
  }

  /**
   * Looks for a contradiction. Nothing is assumed of how thresholds are spread over people.
   *
   * @param records each the answers of one person, during which θ is taken not to move
   */
  public static Optional<Contradiction> find(
      ResponseModel model, List<List<LoggedResponse>> records) {
    return new Rivals(model, records).judge();
  }
}
