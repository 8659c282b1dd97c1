package io.fitq.inference;

import org.jspecify.annotations.Nullable;

/** What a rule keeps of one session from one response to the next. It is immutable. */
public interface Memory {

  /** Counts a response or a skip on top of the fit of those before it. */
  Verdict plus(Fit before, Observation latest);

  /** Returns this memory as it is stored. A released rule must keep its layout. */
  double[] numbers();

  /** Returns an interval that misses θ with probability at most δ, whenever it is looked at. */
  default AnytimeInterval interval(Fit fit, double delta) {
    return AnytimeInterval.of(fit, delta);
  }

  /** Says whether so much has been skipped that the rule has no prospect of deciding. */
  default boolean isSwamped(Fit fit, SkipRoom room) {
    return room.of(fit) < SkipRoom.LEAST;
  }

  /** The memory of a rule whose promise holds only for difficulties that it has drawn itself. */
  interface Drawing extends Memory {

    /** Returns the next difficulty, given a number drawn uniformly from [0, 1). */
    double draw(double uniform);

    /** Returns what that draw is from, or null if its response will be no evidence. */
    @Nullable Lottery lot();
  }
}
