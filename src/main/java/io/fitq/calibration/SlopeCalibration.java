package io.fitq.calibration;

/**
 * The slope of the logistic curve, and the population, in the units of known difficulties. Each
 * value is followed by its standard error.
 *
 * @param aimed whether people were shown different difficulties, as with prices by segment, so that
 *     the fit lets their thresholds go with what they were shown
 */
public record SlopeCalibration(
    double slope,
    double slopeError,
    double mean,
    double meanError,
    double deviation,
    double deviationError,
    double logLikelihood,
    boolean converged,
    boolean aimed,
    SlopeSpread spread) {
  /**
   * Fits the slope of a curve that has this shape, or throws {@link CalibrationException}.
   *
   * @param atRandom whether it is known that chance alone decided who was shown what
   * @param onPass called after each pass over the answers
   */
  public static SlopeCalibration of(
      Answers<Double> answers, CurveShape shape, boolean atRandom, Runnable onPass) {
    if (answers.questions().size() < 2) {
      throw new CalibrationException("a slope takes answers to more than one difficulty");
    }
    if (answers.people() < 2 || answers.size() == answers.people()) {
      throw new CalibrationException("a slope takes several people with several answers each");
    }
    double[] aims = atRandom ? null : new ShownDifficulties(answers).aims();
    return new SlopeFitter(answers, aims, shape, onPass).fit();
  }
}
