package io.fitq.selection;

import io.fitq.model.Item;

/**
 * The difficulties that may be asked: the paper's [x_L, x_R].
 *
 * @param lowest the lower end, from −1e9
 * @param highest the upper end, up to 1e9
 */
public record Range(double lowest, double highest) {
  /** Throws {@link IllegalArgumentException} if the range is empty or unbounded. */
  public Range {
    if (!(-Item.MAX_MAGNITUDE <= lowest && lowest < highest && highest <= Item.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException("range must run from a lower to a higher number");
    }
  }

  /** Returns the distance between the ends. */
  public double width() {
    return highest - lowest;
  }

  /** Returns the point of the range that is nearest to {@code value}. */
  public double clamp(double value) {
    return Math.max(lowest, Math.min(highest, value));
  }
}
