package io.fitq.calibration;

import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
 * @param anchorAnswers how many answers each anchor has that occurs in the log and was held fixed
 * @param misfits the anchors whose answers do not fit their curves, which count as new items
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

  /** An anchor whose answers do not fit its curve. */
  public record Misfit(String id, Drift drift, int answers) {}

  /** Of two anchors that disagree, either may be the one that changed. */
  private static final int LEAST_ANCHORS = 3;

  /**
   * Fits the items that the bank lacks and those that no longer fit it, or throws {@link
   * CalibrationException}. Under Rasch they all get the bank's median slope.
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
    int occurring = anchors.size();
    Map<String, Item> trusted = new HashMap<>(bank);
    List<Misfit> misfits = new ArrayList<>();
    while (true) {
      requireEnough(occurring, misfits);
      ItemFitter fitter = new ItemFitter(answers, model, shape, anchors, onPass);
      ItemFitter.Solution solution = fitter.solve(leastAnswers);
      List<Misfit> found = new AnchorDrift(anchors, solution.sums(), fitter.counts()).misfits();
      if (found.isEmpty()) {
        ItemCalibration centred = solution.fit();
        if (shrink && !centred.items().isEmpty()) {
          centred = new Shrinkage(answers, centred, anchors, solution.link(), onPass).apply();
        }
        return onBanksScale(centred, solution.link(), anchors, model, fitter.counts(), misfits);
      }
      misfits.addAll(found);
      found.forEach(misfit -> trusted.remove(misfit.id()));
      anchors = new Anchors(answers, trusted);
    }
  }

  private static void requireEnough(int occurring, List<Misfit> misfits) {
    if (occurring < LEAST_ANCHORS) {
      throw new CalibrationException(
          "it has answers to only %s of the bank's items, so a change in one would move every new item unnoticed; have people answer at least %s of them"
              .formatted(occurring, LEAST_ANCHORS));
    }
    if (2 * misfits.size() >= occurring || occurring - misfits.size() < LEAST_ANCHORS) {
      throw new CalibrationException(
          "%s of its %s anchors no longer fit their curves, such as '%s', which leaves too few to fix the scale. Check that the log and the bank mean the same items, or calibrate without --anchor"
              .formatted(misfits.size(), occurring, misfits.get(0).id()));
    }
  }

  private static AnchoredCalibration onBanksScale(
      ItemCalibration centred,
      Link link,
      Anchors anchors,
      ItemModel model,
      int[] counts,
      List<Misfit> misfits) {
    double mean = anchors.mean(link.intercept());
    double deviation = anchors.unit() * link.slope();
    double unit = model == ItemModel.RASCH ? anchors.unit() : deviation;
    Map<String, Integer> anchorAnswers = new LinkedHashMap<>();
    for (int anchor = 0; anchor < anchors.size(); anchor++) {
      anchorAnswers.put(anchors.id(anchor), counts[anchors.question(anchor)]);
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
        misfits);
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
