package io.fitq.calibration;

import io.fitq.model.Item;
import java.util.List;

/**
 * Fitted items. The population's mean is 0, unless this is part of an {@link AnchoredCalibration}.
 *
 * @param deviation the population's standard deviation
 * @param logLikelihood of the answers to the items in the fit, those with a slope ≤ 0 included
 */
public record ItemCalibration(
    List<Fitted> items,
    List<SetAside> setAside,
    double deviation,
    double logLikelihood,
    boolean converged) {

  /** An item with its standard errors. That of the slope is NaN where the slope is fixed. */
  public record Fitted(
      String id, Item item, double slopeError, double difficultyError, int answers) {}

  /** An item that cannot be used. */
  public record SetAside(String id, String reason) {}

  /**
   * Fits items that all have the shape's floor and ceiling, or throws {@link CalibrationException},
   * as it does for a rising shape.
   *
   * @param answers at most one by each person to each item
   * @param onPass called after each pass over the answers
   */
  public static ItemCalibration of(
      Answers<String> answers,
      ItemModel model,
      CurveShape shape,
      int leastAnswers,
      Runnable onPass) {
    return new ItemFitter(answers, model, shape, Anchors.none(answers), onPass)
        .solve(leastAnswers)
        .fit();
  }

  /**
   * Returns the items with an allowance for their errors, so that certificates keep their promise.
   * The log-likelihood stays that of this fit.
   *
   * @param answers those that were fitted
   */
  public ItemCalibration shrunk(Answers<String> answers, Runnable onPass) {
    return new Shrinkage(
            answers, this, Anchors.none(answers), Link.ofSample(answers.people()), onPass)
        .apply();
  }
}
