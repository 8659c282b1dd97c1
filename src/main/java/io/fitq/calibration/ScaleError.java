package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;

/**
 * How uncertain the scale itself is, which adds to every item's own error. The scale is that on
 * which the population is standard normal.
 *
 * @param origin the variance of its zero
 * @param cross the covariance of its zero and its unit, as a multiple of that
 * @param unit the variance of its unit, as a multiple of that
 */
record ScaleError(double origin, double cross, double unit) {
  /** The mean and deviation of N people have variances of 1/N and 1/(2N). */
  static ScaleError ofSample(int people) {
    return new ScaleError(1.0 / people, 0, 0.5);
  }

  /** Inverts the anchors' information on the link. Under Rasch the slopes fix the unit. */
  static ScaleError ofLink(ItemModel model, double stretch, Information link) {
    double square = stretch * stretch;
    return model == ItemModel.RASCH
        ? new ScaleError(1 / (link.intercept() * square), 0, 0)
        : new ScaleError(
            link.slope() / (link.determinant() * square),
            -link.cross() / link.slope(),
            link.intercept() / link.slope());
  }

  double varianceOfDifficulty(double difficulty) {
    return origin * (1 + 2 * difficulty * cross + difficulty * difficulty * unit);
  }

  double varianceOfSlope(double slope) {
    return slope * slope * origin * unit;
  }
}
