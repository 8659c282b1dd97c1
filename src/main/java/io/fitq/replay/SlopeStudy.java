package io.fitq.replay;

import io.fitq.calibration.Answers;
import io.fitq.calibration.CalibrationException;
import io.fitq.calibration.CurveShape;
import io.fitq.calibration.SlopeCalibration;
import org.jspecify.annotations.Nullable;

/**
 * A fitted slope, with what it takes to know whether certificates can rest on it.
 *
 * @param risk null unless people's slopes evidently differ
 */
public record SlopeStudy(SlopeCalibration fit, @Nullable SpreadRisk risk) {
  /** Fits and checks the slope, or throws {@link CalibrationException}. */
  public static SlopeStudy of(
      Answers<Double> answers, CurveShape shape, boolean atRandom, Runnable onPass) {
    SlopeCalibration fit = SlopeCalibration.of(answers, shape, atRandom, onPass);
    return new SlopeStudy(
        fit, fit.spread().evident() ? SpreadRisk.of(fit.spread(), fit.slope(), shape) : null);
  }
}
