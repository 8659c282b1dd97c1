package io.fitq.selection;

import io.fitq.model.Belief;
import org.jspecify.annotations.Nullable;

/**
 * How one response moved a profile, kept so that its item can be told later what the user's other
 * responses say. The floats keep a stored session small.
 *
 * @param mean the belief's, before the response
 * @param variance the same
 * @param shift how far the mean moved
 * @param narrowing the factor by which the variance changed
 * @param pull by how much the mean that the item was told differs from {@code mean}
 */
public record Clue(
    boolean yes, double mean, float variance, float shift, float narrowing, float pull) {
  public static Clue of(boolean yes, Belief before, Belief after, float pull) {
    return new Clue(
        yes,
        before.mean(),
        (float) before.variance(),
        (float) (after.mean() - before.mean()),
        (float) (after.variance() / before.variance()),
        pull);
  }

  /** Returns the belief that the item was told. */
  public Belief told() {
    return new Belief(mean + pull, variance);
  }

  /** Returns a later belief with this response divided out, or null if that leaves none. */
  public @Nullable Belief removedFrom(Belief later) {
    double afterPrecision = 1 / ((double) variance * narrowing);
    double precision = 1 / later.variance() - (afterPrecision - 1 / (double) variance);
    double offset = ((later.mean() - mean) / later.variance() - shift * afterPrecision) / precision;
    return precision > 0 && Double.isFinite(precision + offset)
        ? new Belief(mean + offset, 1 / precision)
        : null;
  }
}
