package io.fitq.crowd;

import org.jspecify.annotations.Nullable;

/**
 * What a study can say of its goal, in difficulties.
 *
 * @param outcome null while it goes on
 */
public record Verdict(
    @Nullable StudyOutcome outcome,
    @Nullable Double estimate,
    @Nullable Double lower,
    @Nullable Double upper) {
  static final Verdict CONTRADICTED = new Verdict(StudyOutcome.WRONG_DIRECTION, null, null, null);

  /** Takes the numbers of two levels; one beyond the ends stands for no bound. */
  static Verdict between(
      @Nullable StudyOutcome outcome, boolean rising, double[] difficulties, int first, int last) {
    Double one = first < 0 ? null : Double.valueOf(difficulties[first]);
    Double other = last >= difficulties.length ? null : Double.valueOf(difficulties[last]);
    Double middle = one == null || other == null ? null : Double.valueOf((one + other) / 2);
    return rising
        ? new Verdict(outcome, middle, other, one)
        : new Verdict(outcome, middle, one, other);
  }

  Verdict ended(StudyOutcome end) {
    return new Verdict(end, estimate, lower, upper);
  }

  Verdict estimating(@Nullable Double value) {
    return new Verdict(outcome, value, lower, upper);
  }
}
