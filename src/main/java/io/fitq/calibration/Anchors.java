package io.fitq.calibration;

import io.fitq.model.Item;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The items of a log whose curves are held fixed.
 *
 * <p>A fit always works on a standard normal z. On the bank's scale θ = origin + unit·(m + s·z), so
 * an anchor's logit is k·(m + s·z) plus a constant, where k = a·unit. All anchors together thus
 * have one free slope s and one free intercept m, and are fitted as if they were one more item, the
 * <em>link</em>. The origin and the unit only bring m near 0 and s near 1, whatever the bank's
 * scale.
 */
final class Anchors {
  /** The nodes of a posterior cannot resolve a curve that is so much steeper than the rest. */
  private static final int MAX_WEIGHT = 25;

  private final Answers<String> answers;
  private final int[] questions;
  private final List<Item> items;
  private final double unit;
  private final double origin;

  /** The bank may hold items that the log lacks. */
  Anchors(Answers<String> answers, Map<String, Item> bank) {
    List<String> ids = answers.questions();
    this.answers = answers;
    this.questions =
        IntStream.range(0, ids.size()).filter(i -> bank.containsKey(ids.get(i))).toArray();
    this.items = Arrays.stream(questions).mapToObj(ids::get).map(bank::get).toList();
    this.unit = 1 / median(bank.values().stream().mapToDouble(Item::slope));
    this.origin = median(items.stream().mapToDouble(Item::difficulty));
    for (int anchor = 0; anchor < size(); anchor++) {
      if (weight(anchor) > MAX_WEIGHT) {
        throw new CalibrationException(
            "anchor '%s' is over %d times as steep as the bank's median item; take it out of the bank"
                .formatted(id(anchor), MAX_WEIGHT));
      }
    }
  }

  static Anchors none(Answers<String> answers) {
    return new Anchors(answers, Map.of());
  }

  int size() {
    return questions.length;
  }

  boolean isEmpty() {
    return size() == 0;
  }

  boolean holds(int question) {
    return Arrays.binarySearch(questions, question) >= 0;
  }

  int question(int anchor) {
    return questions[anchor];
  }

  String id(int anchor) {
    return answers.questions().get(questions[anchor]);
  }

  /** Returns k, the anchor's slope as a multiple of the bank's median. */
  double weight(int anchor) {
    return items.get(anchor).slope() * unit;
  }

  /** Returns the link's place among the slopes, after all the questions. */
  int linkSlot() {
    return answers.questions().size();
  }

  /** Returns how many slopes a fit has. An anchor's own is NaN, like that of an item left out. */
  int slots() {
    return linkSlot() + (isEmpty() ? 0 : 1);
  }

  /** Returns the length on the bank's scale of one logit of its median item. */
  double unit() {
    return unit;
  }

  /** Returns the population's mean on the bank's scale. */
  double mean(double linkIntercept) {
    return origin + unit * linkIntercept;
  }

  /** Makes one pass over the answers, in which the anchors' curves follow from the link's. */
  Expectation expect(
      CurveShape shape, double[] slopes, double[] intercepts, double[] modes, boolean withErrors) {
    double[] allSlopes = slopes.clone();
    double[] allIntercepts = intercepts.clone();
    CurveShape[] shapes = new CurveShape[slopes.length];
    Arrays.fill(shapes, shape);
    for (int anchor = 0; anchor < size(); anchor++) {
      Item item = items.get(anchor);
      allSlopes[questions[anchor]] = weight(anchor) * slopes[linkSlot()];
      allIntercepts[questions[anchor]] = item.gap(mean(intercepts[linkSlot()]));
      shapes[questions[anchor]] = new CurveShape(false, item.floor(), item.ceiling());
    }
    Expectation sums =
        new Expectation(
            answers, question -> shapes[question], allSlopes, allIntercepts, modes, withErrors);
    for (int anchor = 0; anchor < size(); anchor++) {
      sums.pool(questions[anchor], weight(anchor), linkSlot());
    }
    return sums;
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
