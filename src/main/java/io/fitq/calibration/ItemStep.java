package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;
import java.util.Arrays;
import java.util.function.Function;

/**
 * One EM step on all the slopes and then all the intercepts, with θ standard normal. Under Rasch
 * the slopes are one number, the population's deviation. The link of any {@link Anchors} counts as
 * one more item.
 *
 * <p>After a Newton step for each item, the scale is moved so that the people's posteriors have
 * mean 0 and deviation 1 again. Without that, EM takes thousands of steps on long records.
 */
final class ItemStep implements Function<double[], Climb.Step> {
  /**
   * With few answers an item's likelihood can rise for ever as its curve turns into a step, and one
   * such item drags its neighbours along. So a slope pays (|a| − STEEP)² / 2 beyond this.
   */
  static final double STEEP = 4;

  /** Under Rasch, a population this wide has no finite estimate. */
  static final double MAX_SLOPE = 20;

  /** Keeps a step finite where the curve is flat at every θ. */
  private static final double RIDGE = 1e-9;

  private final Anchors anchors;
  private final ItemModel model;
  private final CurveShape shape;
  private final Runnable onPass;
  private final int slots;
  private final double[] modes;

  ItemStep(
      Answers<String> answers,
      ItemModel model,
      CurveShape shape,
      Anchors anchors,
      Runnable onPass) {
    this.shape = shape;
    this.anchors = anchors;
    this.model = model;
    this.onPass = onPass;
    this.slots = anchors.slots();
    this.modes = new double[answers.people()];
  }

  Expectation expect(double[] parameters, boolean withErrors) {
    double[] slopes = Arrays.copyOf(parameters, slots);
    double[] intercepts = Arrays.copyOfRange(parameters, slots, 2 * slots);
    Expectation expectation = anchors.expect(shape, slopes, intercepts, modes, withErrors);
    onPass.run();
    return expectation;
  }

  @Override
  public Climb.Step apply(double[] parameters) {
    Expectation sums = expect(parameters, false);
    double sharedMove = model == ItemModel.RASCH ? slopeMove(sums, parameters, 0, slots, 0) : 0;
    double[] next = new double[parameters.length];
    double penalty = 0;
    for (int item = 0; item < slots; item++) {
      double excess = excess(parameters, item);
      penalty += excess * excess / 2;
      double move =
          model == ItemModel.RASCH
              ? sharedMove
              : slopeMove(sums, parameters, item, item + 1, excess);
      Information information = sums.complete(item);
      double score = sums.interceptScore(item) - information.cross() * move;
      next[item] = parameters[item] + move;
      next[slots + item] =
          parameters[slots + item] + Climb.damped(score / (information.intercept() + RIDGE));
    }
    double stretch = stretch(sums, next);
    for (int item = 0; item < slots; item++) {
      next[slots + item] += next[item] * sums.mean();
      next[item] = bounded(next[item] * stretch);
    }
    return new Climb.Step(next, sums.logLikelihood() - penalty);
  }

  /** Returns the derivative of the penalty on a slope. */
  private double excess(double[] slopes, int item) {
    double slope = slopes[item];
    boolean penalised =
        model == ItemModel.TWO_PARAMETER && item != anchors.linkSlot() && Math.abs(slope) > STEEP;
    return penalised ? slope - Math.copySign(STEEP, slope) : 0;
  }

  /** Returns about the posteriors' deviation, held back by the penalty that a stretch would add. */
  private double stretch(Expectation sums, double[] slopes) {
    double variance = sums.deviation() * sums.deviation();
    double score = sums.people() * (variance - 1);
    double curvature = sums.people() * (variance + 1);
    for (int item = 0; item < slots; item++) {
      double excess = excess(slopes, item);
      if (excess != 0) {
        score -= slopes[item] * excess;
        curvature += slopes[item] * (slopes[item] + excess);
      }
    }
    return Math.exp(score / curvature);
  }

  /** Returns Newton's move for a slope that some items share, their intercepts following it. */
  private static double slopeMove(
      Expectation sums, double[] slopes, int from, int to, double excess) {
    double score = -excess;
    double curvature = excess == 0 ? RIDGE : 1;
    for (int item = from; item < to; item++) {
      if (Double.isNaN(slopes[item])) {
        continue;
      }
      Information information = sums.complete(item);
      double centre = information.cross() / (information.intercept() + RIDGE);
      score += sums.slopeScore(item) - centre * sums.interceptScore(item);
      curvature += information.slope() - centre * information.cross();
    }
    return Climb.damped(score / curvature);
  }

  private static double bounded(double slope) {
    return Math.max(-MAX_SLOPE, Math.min(MAX_SLOPE, slope));
  }
}
