package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;
import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.calibration.ItemCalibration.SetAside;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Decides which items can be fitted, has {@link ItemStep} fit them, and works out their errors. */
final class ItemFitter {
  /** Slopes lie between about 0.3 and 3, so one that is less certain than this is no estimate. */
  private static final double MAX_SLOPE_ERROR = 2;

  /** In logits. Near a floor or a ceiling, an item's difficulty can run off to infinity. */
  private static final double MAX_DIFFICULTY_ERROR = 10;

  private static final double LEAST_SLOPE = 1e-3;

  /** In deviations of the population, and for the unit as a share of itself. */
  private static final double MAX_LINK_ERROR = 1;

  /** A fit with the population's mean at 0, and what ties that to the anchors' scale. */
  record Solution(ItemCalibration fit, Link link, Expectation sums) {}

  private final Answers<String> answers;
  private final Anchors anchors;
  private final ItemModel model;
  private final CurveShape shape;
  private final boolean rasch;
  private final ItemStep step;
  private final int slots;
  private final int[] counts;
  private final Map<Integer, String> reasons = new TreeMap<>();

  ItemFitter(
      Answers<String> answers,
      ItemModel model,
      CurveShape shape,
      Anchors anchors,
      Runnable onPass) {
    if (shape.rising()) {
      throw new CalibrationException(
          "direction is rising, which applies only to known difficulties (--model slope): an"
              + " item's difficulty is fitted so that harder items get fewer yeses");
    }
    this.shape = shape;
    this.answers = answers;
    this.anchors = anchors;
    this.model = model;
    this.rasch = model == ItemModel.RASCH;
    this.step = new ItemStep(answers, model, shape, anchors, onPass);
    this.slots = anchors.slots();
    this.counts = new int[slots];
  }

  /** Returns how many answers each question has, once it is solved. */
  int[] counts() {
    return counts;
  }

  Solution solve(int leastAnswers) {
    double[] start = start(leastAnswers);
    requireEnough(start);
    Climb climb = Climb.from(start, step);
    double[] parameters = upright(climb.parameters());
    Expectation last = step.expect(parameters, true);
    Link link = anchors.isEmpty() ? Link.ofSample(last.people()) : link(parameters, last);
    List<Fitted> fitted = new ArrayList<>();
    double deviation = 1;
    for (int item = 0; item < answers.questions().size(); item++) {
      if (!Double.isNaN(start[item])) {
        deviation = rasch ? Math.abs(parameters[item]) : 1;
        report(item, parameters[item], parameters[slots + item], last, link.error(), fitted);
      }
    }
    if (Math.max(deviation, link.slope()) >= ItemStep.MAX_SLOPE) {
      throw new CalibrationException(
          "the population's spread has no finite estimate: the answers are perfectly consistent");
    }
    if (fitted.isEmpty() && anchors.isEmpty()) {
      throw new CalibrationException("no item can be used" + example());
    }
    List<SetAside> setAside = new ArrayList<>();
    reasons.forEach((item, why) -> setAside.add(new SetAside(answers.questions().get(item), why)));
    return new Solution(
        new ItemCalibration(fitted, setAside, deviation, last.logLikelihood(), climb.converged()),
        link,
        last);
  }

  /** Mirroring the population changes no likelihood. The anchors say which way is up. */
  private double[] upright(double[] parameters) {
    double[] upright = parameters.clone();
    if (!anchors.isEmpty() && parameters[anchors.linkSlot()] < 0) {
      for (int item = 0; item < slots; item++) {
        upright[item] = -parameters[item];
      }
    }
    return upright;
  }

  private Link link(double[] parameters, Expectation last) {
    double slope = parameters[anchors.linkSlot()];
    ScaleError error = ScaleError.ofLink(model, slope, last.observed(anchors.linkSlot()));
    double worst = Math.max(error.origin(), error.varianceOfSlope(1));
    if (!(error.origin() > 0 && error.unit() >= 0 && Math.sqrt(worst) < MAX_LINK_ERROR)) {
      throw new CalibrationException(
          "the answers to the anchors do not fix the scale: they are too few, nearly all alike, or"
              + " unrelated to the same people's other answers");
    }
    return new Link(slope, parameters[slots + anchors.linkSlot()], error);
  }

  /** Returns all the slopes and then all the intercepts, with NaN for an item that is left out. */
  private double[] start(int leastAnswers) {
    int[] yeses = new int[slots];
    for (int i = 0; i < answers.size(); i++) {
      counts[answers.question(i)]++;
      yeses[answers.question(i)] += answers.isYes(i) ? 1 : 0;
    }
    double[] parameters = new double[2 * slots];
    Arrays.fill(parameters, Double.NaN);
    if (!anchors.isEmpty()) {
      parameters[anchors.linkSlot()] = 1;
      parameters[slots + anchors.linkSlot()] = 0;
    }
    for (int item = 0; item < answers.questions().size(); item++) {
      if (anchors.holds(item)) {
        continue;
      }
      int noes = counts[item] - yeses[item];
      double aboveFloor = yeses[item] - shape.floor() * counts[item];
      double belowCeiling = shape.ceiling() * counts[item] - yeses[item];
      if (counts[item] < leastAnswers) {
        reasons.put(
            item, "too few answers: " + counts[item] + " of the " + leastAnswers + " needed");
      } else if (yeses[item] == 0 || noes == 0) {
        reasons.put(item, "constant: every answer is " + (noes == 0 ? "yes" : "no"));
      } else if (aboveFloor <= 0) {
        reasons.put(item, "at the floor: its share of yeses is not above " + shape.floor());
      } else if (belowCeiling <= 0) {
        reasons.put(item, "at the ceiling: its share of yeses is not below " + shape.ceiling());
      } else {
        parameters[item] = 1;
        parameters[slots + item] = Math.log(aboveFloor / belowCeiling);
      }
    }
    return parameters;
  }

  /** Slopes show only in how one person's answers go together. */
  private void requireEnough(double[] parameters) {
    int needed = rasch ? 2 : 3;
    int usableItems = answers.questions().size() - reasons.size();
    if (usableItems < needed) {
      throw new CalibrationException(
          "the model needs " + needed + " usable items, but has " + usableItems + example());
    }
    for (int person = 0; person < answers.people(); person++) {
      int usable = 0;
      for (int i = answers.start(person); i < answers.start(person + 1); i++) {
        int item = answers.question(i);
        usable += Double.isNaN(parameters[item]) && !anchors.holds(item) ? 0 : 1;
      }
      if (usable > 1) {
        return;
      }
    }
    throw new CalibrationException("nobody has answered more than one usable item");
  }

  /** The item's own information treats the scale as known, so the scale's error is added. */
  private void report(
      int item,
      double slope,
      double intercept,
      Expectation last,
      ScaleError scale,
      List<Fitted> fitted) {
    String id = answers.questions().get(item);
    Information information = last.observed(item);
    if (rasch) {
      double error = Math.sqrt(1 / information.intercept() + slope * slope * scale.origin());
      if (shape.span() < 1 && !(error < MAX_DIFFICULTY_ERROR)) {
        reasons.put(item, "undetermined: its answers say too little of its difficulty");
      } else {
        fitted.add(new Fitted(id, shape.item(1, -intercept), Double.NaN, error, counts[item]));
      }
      return;
    }
    double determinant = information.determinant();
    double ownSlopeError = Math.sqrt(information.intercept() / determinant);
    if (slope <= 0) {
      reasons.put(item, String.format(Locale.ROOT, "slope is not positive: %.3f", slope));
    } else if (slope > ItemStep.STEEP && !(ownSlopeError < 1)) {
      // The penalty, whose information is 1, has had more say than the answers.
      reasons.put(item, "too steep to measure: its answers split people almost perfectly");
    } else if (slope < LEAST_SLOPE || !(determinant > 0 && ownSlopeError < MAX_SLOPE_ERROR)) {
      reasons.put(item, "undetermined: its answers say too little of its slope");
    } else {
      double b = -intercept / slope;
      double slopeVariance = ownSlopeError * ownSlopeError + scale.varianceOfSlope(slope);
      double ownVariance =
          (information.slope() - 2 * b * information.cross() + b * b * information.intercept())
              / (determinant * slope * slope);
      double difficultyError = Math.sqrt(ownVariance + scale.varianceOfDifficulty(b));
      fitted.add(
          new Fitted(
              id, shape.item(slope, b), Math.sqrt(slopeVariance), difficultyError, counts[item]));
    }
  }

  private String example() {
    return reasons.entrySet().stream()
        .findFirst()
        .map(
            first ->
                String.format(
                    Locale.ROOT,
                    "; %d are set aside, such as '%s' (%s)",
                    reasons.size(),
                    answers.questions().get(first.getKey()),
                    first.getValue()))
        .orElse("");
  }
}
