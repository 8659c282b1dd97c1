package io.fitq.calibration;

import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;
import java.util.List;

/**
 * A change to every item's curve, to be compared with the curves as given.
 *
 * @param factor multiplies the slope; a negative one reverses the curve
 * @param floor the least floor; below 0, it removes the item's own
 * @param ceiling the greatest ceiling; above 1, it removes the item's own
 */
record Rival(double factor, double floor, double ceiling) {
  static final Rival AS_GIVEN = new Rival(1, 0, 1);
  static final Rival NO_LIMITS = new Rival(1, -1, 2);

  /** How far beyond a person's questions θ is sought. */
  private static final double MARGIN_IN_LOGITS = 8;

  private static final int SCAN_GAPS = 8;
  private static final double TOLERANCE_IN_STANDARD_ERRORS = 0.1;

  /** The least chance of an answer, which keeps the logarithm finite. */
  private static final double LEAST_CHANCE = 1e-100;

  Rival withFactor(double other) {
    return new Rival(other, floor, ceiling);
  }

  /** Returns the log-likelihood of one person's answers, at the θ that suits them best. */
  double bestLogLikelihood(ResponseCurve curve, List<LoggedResponse> record) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    double steepest = 0;
    for (LoggedResponse response : record) {
      double slope = Math.abs(factor) * response.item().slope();
      lowest = Math.min(lowest, response.item().difficulty() - MARGIN_IN_LOGITS / slope);
      highest = Math.max(highest, response.item().difficulty() + MARGIN_IN_LOGITS / slope);
      steepest = Math.max(steepest, slope);
    }
    double leastError = 2 / (steepest * Math.sqrt(record.size()));
    return Peak.of(
            theta -> logLikelihood(curve, record, theta),
            lowest,
            highest,
            SCAN_GAPS,
            TOLERANCE_IN_STANDARD_ERRORS * leastError)
        .value();
  }

  private double logLikelihood(ResponseCurve curve, List<LoggedResponse> record, double theta) {
    double sum = 0;
    // One logarithm for many answers.
    double product = 1;
    for (LoggedResponse response : record) {
      Item item = response.item();
      double low = floor < 0 ? 0 : Math.max(floor, item.floor());
      double high = ceiling > 1 ? 1 : Math.min(ceiling, item.ceiling());
      double gap = factor * item.gap(theta);
      double chance =
          response.yes()
              ? low + (high - low) * curve.probability(gap)
              : 1 - high + (high - low) * curve.complement(gap);
      product *= Math.max(chance, LEAST_CHANCE);
      if (product < LEAST_CHANCE) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }
}
