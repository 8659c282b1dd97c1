package io.fitq.crowd;

import io.fitq.selection.Levels;
import io.fitq.selection.Range;
import java.util.stream.IntStream;

/**
 * The settings that a study keeps from its beginning. The constructor throws {@link
 * IllegalArgumentException} if they do not fit together.
 *
 * @param rising whether a yes gets likelier as the difficulty grows
 * @param idleTimeout in milliseconds
 */
public record Terms(
    Levels levels,
    boolean rising,
    Goal goal,
    double share,
    double epsilon,
    double delta,
    double cost,
    double tolerance,
    int maxPeople,
    long idleTimeout) {
  public static final int MAX_LEVELS = 1000;

  public Terms {
    if (!levels.isSpaced() || levels.last() < 1 || levels.last() >= MAX_LEVELS) {
      throw new IllegalArgumentException(
          "rule crowd asks 2 to %s levels, but range and spacing give %s; change spacing, which is epsilon/5 if unset"
              .formatted(MAX_LEVELS, levels.last() + 1));
    }
    // Without the rest of the range, so that the published levels say all of it.
    long last = levels.last();
    levels = new Levels(new Range(levels.at(0), levels.at(last)), levels.spacing());
    // Rounding would take another level each time that the terms were read.
    if (levels.last() != last) {
      throw new IllegalArgumentException(
          "range is too narrow for its distance from 0; subtract an offset from the difficulties");
    }
    if (goal == Goal.THRESHOLD && levels.spacing() > epsilon) {
      throw new IllegalArgumentException(
          "spacing must not be more than epsilon, or a crossing at a level is never certified");
    }
    if (goal == Goal.REVENUE && rising) {
      throw new IllegalArgumentException(
          "goal revenue is for prices, so direction must be falling");
    }
    if (goal == Goal.REVENUE && cost >= levels.range().highest()) {
      throw new IllegalArgumentException("cost must be below the highest price in range");
    }
  }

  /** Returns how many levels there are. */
  public int count() {
    return (int) levels.last() + 1;
  }

  /**
   * Returns the levels' difficulties, from where a yes is likeliest. This package numbers levels in
   * that order, so a rising crowd is a falling one in a mirror.
   */
  public double[] difficulties() {
    return IntStream.range(0, count()).mapToDouble(this::difficulty).toArray();
  }

  public double difficulty(int level) {
    return levels.at(mirrored(level));
  }

  /** Turns a level's number into its place among the ascending difficulties, or back. */
  public int mirrored(int level) {
    return rising ? count() - 1 - level : level;
  }

  /** Returns how many levels apart the two ends of a certificate may be. */
  int window() {
    return (int) Math.min(count() - 1, Math.floor(2 * epsilon / levels.spacing() * (1 + 1e-12)));
  }

  /** Returns the logarithm of the evidence that closes a level from one side. */
  double enoughEvidence() {
    return Math.log(2 / delta);
  }
}
