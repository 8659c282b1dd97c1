package io.fitq.calibration;

/** Answers from which the model cannot be fitted. The message says why. */
public final class CalibrationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CalibrationException(String message) {
    super(message);
  }
}
