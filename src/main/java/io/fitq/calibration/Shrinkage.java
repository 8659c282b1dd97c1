package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;
import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.model.BlurredCurve;
import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Allows for the errors of fitted items. A session picks the steepest items, which are mostly those
 * whose slopes were overestimated, and then trusts their answers too much.
 *
 * <ol>
 *   <li>Each slope is drawn towards the bank's mean, the further the less certain it is (empirical
 *       Bayes, with normal errors and a normal bank). This is done on asinh(a), whose error hardly
 *       depends on a. On a itself the steep items would count for too little, and on ln a the flat
 *       ones would be raised too far.
 *   <li>The difficulties are fitted again with those slopes fixed, so that each item keeps its
 *       share of yeses among the people who answered it.
 *   <li>Each slope a is divided by √(1 + π·a²·se_b²/8). That is about the logistic curve averaged
 *       over the error of its difficulty.
 * </ol>
 *
 * <p>Anchors stay where the fit put them, and only help to say what the bank's slopes are like.
 */
final class Shrinkage {
  /** The mean and variance of asinh(a) over the bank's true slopes. */
  private record Bank(double mean, double variance) {
    /** Returns the weight that an item's own estimate keeps. */
    double trust(Fitted item) {
      return variance / (variance + errorVariance(item));
    }

    /** Returns the posterior mean of an item's asinh(a). */
    double level(Fitted item) {
      return mean + trust(item) * (asinh(item.item().slope()) - mean);
    }

    /** Returns its posterior variance. */
    double doubt(Fitted item) {
      return trust(item) * errorVariance(item);
    }

    private static double errorVariance(Fitted item) {
      return Math.pow(item.slopeError() / Math.hypot(1, item.item().slope()), 2);
    }
  }

  private static final int BANK_STEPS = 200;

  /** All anchors together count as so many items at most, since new ones may be of another kind. */
  private static final double MOST_ANCHORS = 10;

  /** Keeps a step finite where the curve is flat at every θ. */
  private static final double RIDGE = 1e-9;

  private final Answers<String> answers;
  private final ItemCalibration fit;
  private final Anchors anchors;
  private final Link link;
  private final Runnable onPass;
  private final CurveShape shape;
  private final double[] modes;

  /** By question, for a standard normal θ; NaN for an item that was set aside. */
  private final double[] slopes;

  Shrinkage(
      Answers<String> answers, ItemCalibration fit, Anchors anchors, Link link, Runnable onPass) {
    this.answers = answers;
    this.fit = fit;
    this.anchors = anchors;
    this.link = link;
    this.onPass = onPass;
    Item any = fit.items().get(0).item();
    this.shape = new CurveShape(false, any.floor(), any.ceiling());
    this.modes = new double[answers.people()];
    this.slopes = new double[anchors.slots()];
  }

  ItemCalibration apply() {
    boolean fixedSlopes = Double.isNaN(fit.items().get(0).slopeError());
    if (fixedSlopes) {
      return with(fit.items(), true);
    }
    Map<String, Integer> numbers = new HashMap<>();
    answers.questions().forEach(id -> numbers.put(id, numbers.size()));
    int[] questions = fit.items().stream().map(Fitted::id).mapToInt(numbers::get).toArray();
    Bank bank = bank(fit.items());
    double[] start = new double[slopes.length];
    Arrays.fill(slopes, Double.NaN);
    Arrays.fill(start, Double.NaN);
    for (int i = 0; i < questions.length; i++) {
      Fitted item = fit.items().get(i);
      slopes[questions[i]] = Math.sinh(bank.level(item));
      start[questions[i]] = item.item().gap(0);
    }
    if (!anchors.isEmpty()) {
      slopes[anchors.linkSlot()] = link.slope();
      start[anchors.linkSlot()] = link.intercept();
    }
    Climb climb = Climb.from(start, this::step);
    Expectation last = anchors.expect(shape, slopes, climb.parameters(), modes, false);
    ScaleError scale = anchors.isEmpty() ? ScaleError.ofSample(last.people()) : link.error();
    List<Fitted> drawnIn = new ArrayList<>();
    for (int i = 0; i < questions.length; i++) {
      Fitted item = fit.items().get(i);
      double slope = slopes[questions[i]];
      double b = -climb.parameters()[questions[i]] / slope;
      double slopeError = Math.sqrt(bank.doubt(item)) * Math.hypot(1, slope);
      Information information = last.complete(questions[i]);
      // The answers fix the curve best at this θ; an error of the slope turns it about that point.
      double pivot = information.cross() / information.intercept();
      double logitVariance = 1 / information.intercept() + Math.pow((b - pivot) * slopeError, 2);
      double variance = logitVariance / (slope * slope) + scale.varianceOfDifficulty(b);
      drawnIn.add(
          new Fitted(
              item.id(), shape.item(slope, b), slopeError, Math.sqrt(variance), item.answers()));
    }
    return with(drawnIn, climb.converged());
  }

  /** Maximum likelihood, by EM. */
  private Bank bank(List<Fitted> items) {
    double anchorCount = Math.min(MOST_ANCHORS, anchors.size());
    double anchorSum = 0;
    double anchorSquares = 0;
    for (int anchor = 0; anchor < anchors.size(); anchor++) {
      double level = asinh(anchors.weight(anchor) * link.slope());
      anchorSum += level * anchorCount / anchors.size();
      anchorSquares += level * level * anchorCount / anchors.size();
    }
    double count = items.size() + anchorCount;
    Bank bank = new Bank(1, 1);
    for (int step = 0; step < BANK_STEPS; step++) {
      double sum = anchorSum;
      double squares = anchorSquares;
      for (Fitted item : items) {
        double level = bank.level(item);
        sum += level;
        squares += level * level + bank.doubt(item);
      }
      double mean = sum / count;
      bank = new Bank(mean, Math.max(0, squares / count - mean * mean));
    }
    return bank;
  }

  private static double asinh(double value) {
    return Math.log(value + Math.hypot(1, value));
  }

  /**
   * Newton's step for each intercept. Without anchors, the population's mean is moved back to 0.
   */
  private Climb.Step step(double[] intercepts) {
    Expectation sums = anchors.expect(shape, slopes, intercepts, modes, false);
    onPass.run();
    double shift = anchors.isEmpty() ? sums.mean() : 0;
    double[] next = intercepts.clone();
    for (int item = 0; item < answers.questions().size(); item++) {
      double move = sums.interceptScore(item) / (sums.complete(item).intercept() + RIDGE);
      next[item] = intercepts[item] + Climb.damped(move) + slopes[item] * shift;
    }
    return new Climb.Step(next, sums.logLikelihood());
  }

  private ItemCalibration with(List<Fitted> items, boolean converged) {
    return new ItemCalibration(
        items.stream().map(this::flattened).toList(),
        fit.setAside(),
        fit.deviation(),
        fit.logLikelihood(),
        fit.converged() && converged);
  }

  private Fitted flattened(Fitted fitted) {
    double slope = fitted.item().slope();
    double factor = BlurredCurve.flattening(Math.pow(slope * fitted.difficultyError(), 2));
    return new Fitted(
        fitted.id(),
        shape.item(slope * factor, fitted.item().difficulty()),
        fitted.slopeError() * factor,
        fitted.difficultyError(),
        fitted.answers());
  }
}
