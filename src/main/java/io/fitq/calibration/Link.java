package io.fitq.calibration;

/**
 * Where a fit has put the {@link Anchors} against the standard normal population, and how surely.
 * Without anchors the population itself is the scale.
 */
record Link(double slope, double intercept, ScaleError error) {
  static Link ofSample(int people) {
    return new Link(1, 0, ScaleError.ofSample(people));
  }
}
