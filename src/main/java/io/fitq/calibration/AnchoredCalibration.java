package io.fitq.calibration;

import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.model.Item;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * New items, fitted on the scale of a bank whose own items, the anchors, are held fixed.
 *
 * @param fit the new items, which may be none, and the population's deviation, on the bank's scale
 * @param mean the population's mean on that scale
 * @param linkError the standard error that the anchors leave on a difficulty at that mean. All new
 *     items share it, and their own errors include it.
 * @param anchorAnswers how many answers each anchor that occurs in the log has
 * @param misfits the anchors whose answers do not fit their curves, the worst first
 */
public record AnchoredCalibration(
    ItemCalibration fit,
    double mean,
    double linkError,
    Map<String, Integer> anchorAnswers,
    List<Misfit> misfits) {

  /** How an anchor's answers chiefly differ from its curve. */
  public enum Drift {
    EASIER,
    HARDER,
    FLATTER,
    STEEPER
  }

  /** An anchor whose answers do not fit its curve. It was held fixed all the same. */
  public record Misfit(String id, Drift drift, int answers) {}

  /** With fewer anchors, one that has changed moves the whole scale and may go unnoticed. */
  public static final int AMPLE_ANCHORS = 5;

  /** In deviations of the population. */
  private static final double LOOSE_LINK = 0.2;

  /**
   * Fits the items that the bank lacks, or throws {@link CalibrationException}. Under Rasch they
   * all get the bank's median slope.
   *
   * @param answers at most one by each person to each item
   * @param shape that of the new items; each anchor keeps its own floor and ceiling
   * @param shrink whether to allow for the new items' errors, as {@link ItemCalibration#shrunk}
   *     does
   * @param onPass called after each pass over the answers
   */
  public static AnchoredCalibration of(
      Answers<String> answers,
      Map<String, Item> bank,
      ItemModel model,
      CurveShape shape,
      int leastAnswers,
      boolean shrink,
      Runnable onPass) {
    Anchors anchors = new Anchors(answers, bank);
    if (anchors.isEmpty()) {
      throw new CalibrationException(
          ("none of its items is in the anchor bank, so nothing ties the two scales together; its"
                  + " ids look like '%s', and the bank's like '%s'")
              .formatted(answers.questions().get(0), new TreeSet<>(bank.keySet()).first()));
    }
    ItemFitter fitter = new ItemFitter(answers, model, shape, anchors, onPass);
    ItemFitter.Solution solution = fitter.solve(leastAnswers);
    ItemCalibration centred = solution.fit();
    Link link = solution.link();
    if (shrink && !centred.items().isEmpty()) {
      centred = new Shrinkage(answers, centred, anchors, link, onPass).apply();
    }
    double mean = anchors.mean(link.intercept());
    double deviation = anchors.unit() * link.slope();
    double unit = model == ItemModel.RASCH ? anchors.unit() : deviation;
    Map<String, Integer> anchorAnswers = new LinkedHashMap<>();
    for (int anchor = 0; anchor < anchors.size(); anchor++) {
      anchorAnswers.put(anchors.id(anchor), fitter.counts()[anchors.question(anchor)]);
    }
    return new AnchoredCalibration(
        new ItemCalibration(
            centred.items().stream().map(item -> moved(item, mean, unit)).toList(),
            centred.setAside(),
            deviation,
            centred.logLikelihood(),
            centred.converged()),
        mean,
        deviation * Math.sqrt(link.error().origin()),
        anchorAnswers,
        new AnchorDrift(anchors, solution.sums(), fitter.counts()).misfits());
  }

  /** Says whether the anchors have too few answers to place the scale well. */
  public boolean isLooselyLinked() {
    return linkError > LOOSE_LINK * fit.deviation();
  }

  /** Returns the sets of new items that no chain of answers joins to an anchor. */
  public List<LinkedSet> unanchored(Answers<String> answers) {
    Set<String> used = new HashSet<>(anchorAnswers.keySet());
    fit.items().forEach(item -> used.add(item.id()));
    return LinkedSet.among(answers, used).stream()
        .filter(set -> Collections.disjoint(anchorAnswers.keySet(), set.items()))
        .toList();
  }

  private static Fitted moved(Fitted fitted, double mean, double unit) {
    Item item = fitted.item();
    try {
      return new Fitted(
          fitted.id(),
          new Item(
              item.slope() / unit, mean + unit * item.difficulty(), item.floor(), item.ceiling()),
          fitted.slopeError() / unit,
          fitted.difficultyError() * unit,
          fitted.answers());
    } catch (IllegalArgumentException e) {
      throw new CalibrationException(
          "item '" + fitted.id() + "' lies beyond the bank's scale: its " + e.getMessage());
    }
  }
}
