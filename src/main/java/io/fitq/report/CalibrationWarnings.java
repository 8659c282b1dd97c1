package io.fitq.report;

import io.fitq.calibration.AnchoredCalibration;
import io.fitq.calibration.AnchoredCalibration.Misfit;
import io.fitq.calibration.ItemCalibration;
import io.fitq.calibration.LinkedSet;
import io.fitq.calibration.SlopeCalibration;
import io.fitq.calibration.SlopeSpread;
import io.fitq.replay.SlopeStudy;
import io.fitq.replay.SpreadRisk;
import io.fitq.selection.CatalogItem;
import io.fitq.session.ValueType;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints how far the result of {@code calibrate} can be trusted. */
record CalibrationWarnings(PrintWriter err) {
  private static final int SETS_SHOWN = 10;
  private static final int ITEMS_SHOWN = 5;
  private static final int MISFITS_SHOWN = 20;

  void print(ItemCalibration fit, boolean shrunk, List<LinkedSet> sets) {
    if (fit.hasVagueSlopes()) {
      err.println(
          "warning: most slopes are uncertain by over a third; gather more answers, or use"
              + " --model rasch");
    }
    if (!shrunk && fit.needsShrinking()) {
      err.println(
          "warning: many items have fewer than "
              + ItemCalibration.AMPLE_ANSWERS
              + " answers, so certificates will be wrong more often than they promise; add"
              + " --shrink");
    }
    if (sets.size() > 1) {
      print(sets);
    }
  }

  private void print(List<LinkedSet> sets) {
    err.println(
        "warning: the items fall into "
            + sets.size()
            + " unlinked sets: nobody answered items of two. Their difficulties are on one scale"
            + " only if the sets were given to people at random; otherwise have some people answer"
            + " items of several sets");
    list(sets);
  }

  void print(
      AnchoredCalibration result,
      List<CatalogItem> bank,
      boolean shrunk,
      List<LinkedSet> unanchored) {
    print(result.fit(), shrunk, List.of());
    if (result.anchorAnswers().size() < AnchoredCalibration.AMPLE_ANCHORS) {
      err.println(
          "warning: very few anchors occur in the log ("
              + result.anchorAnswers().size()
              + "), so a change in one of them moves every new item; have people answer at least "
              + AnchoredCalibration.AMPLE_ANCHORS
              + " of the bank's items");
    }
    if (result.isLooselyLinked()) {
      err.println(
          "warning: the anchors' answers place the scale only to within "
              + Report.rounded(result.linkError())
              + " (one standard error), and all new items share that error; gather more of them");
    }
    printMisfits(result.misfits());
    if (!unanchored.isEmpty()) {
      err.println(
          "warning: new items that no chain of answers links to an anchor: "
              + unanchored.stream().mapToInt(set -> set.items().size()).sum()
              + ". They are on the bank's scale only if their people are like the rest; otherwise"
              + " have some people answer both them and anchors");
      list(unanchored);
    }
    printDifferences(result, bank);
  }

  private void printMisfits(List<Misfit> misfits) {
    for (Misfit misfit : misfits.subList(0, Math.min(MISFITS_SHOWN, misfits.size()))) {
      err.println(
          Text.printable(
              "warning: anchor %s no longer fits its curve: in its %s answers it is %s"
                  .formatted(misfit.id(), misfit.answers(), ValueType.lowerCase(misfit.drift()))));
    }
    if (misfits.size() > MISFITS_SHOWN) {
      err.println("--json lists all " + misfits.size() + " anchors that do not fit");
    }
    if (!misfits.isEmpty()) {
      err.println(
          "an anchor that does not fit pulls the new items off the scale; take it out of the bank"
              + " and calibrate again, which fits it as a new item");
    }
  }

  /** Names what the bank's items have and the new ones lack. */
  private void printDifferences(AnchoredCalibration result, List<CatalogItem> bank) {
    if (result.fit().items().isEmpty()) {
      return;
    }
    long floors = bank.stream().filter(anchor -> anchor.item().floor() > 0).count();
    if (2 * floors > bank.size() && result.fit().items().get(0).item().floor() == 0) {
      err.println(
          "warning: most of the bank's items have a floor, but the new ones were fitted with none;"
              + " if they can be guessed too, give --floor");
    }
    if (bank.stream().anyMatch(anchor -> anchor.group() != null)) {
      err.println("warning: the bank has content groups; fill in the new items' column group");
    }
  }

  private void list(List<LinkedSet> sets) {
    for (LinkedSet set : sets.subList(0, Math.min(SETS_SHOWN, sets.size()))) {
      err.printf(
          Locale.ROOT,
          "unlinked set of %d items and %d people: %s%s%n",
          set.items().size(),
          set.people(),
          Text.printable(set.items().stream().limit(ITEMS_SHOWN).collect(Collectors.joining(", "))),
          set.items().size() > ITEMS_SHOWN ? ", ..." : "");
    }
    err.println("--json lists every set in full");
  }

  void print(SlopeStudy study) {
    if (study.checks().aimed()) {
      printAimed(study.checks().withinPeople());
    }
    SpreadRisk risk = study.risk();
    if (risk == null) {
      err.println("these answers do not show that slopes differ between people");
      return;
    }
    SlopeSpread spread = study.checks().spread();
    err.printf(
        Locale.ROOT,
        "slopes differ between people: the median is %s, and 8 in 10 lie between %s and %s%n"
            + "with one slope for all, the noisiest fifth would get about %.0f%% wrong certificates"
            + " under rule confidence and %.0f%% under sharp, where %.0f%% is promised%n",
        Report.rounded(spread.median()),
        Report.rounded(spread.quantile(0.1)),
        Report.rounded(spread.quantile(0.9)),
        100 * risk.confidence(),
        100 * risk.sharp(),
        100 * SpreadRisk.DELTA);
    if (risk.breaksPromise()) {
      err.println("warning: one slope does not fit these people; rule: robust needs none");
    }
  }

  private void printAimed(@Nullable SlopeCalibration within) {
    err.println(
        "warning: people with different thresholds were shown different difficulties from the"
            + " start, as when prices are set by segment, and that biases these estimates. "
            + (within == null
                ? "Calibrate on difficulties that are drawn at random, or that start alike for all"
                : "Within people the slope is %s (standard error %s); use that, unless the log is a"
                        .formatted(
                            Report.rounded(within.slope()), Report.rounded(within.slopeError()))
                    + " staircase's whose rows are out of order"));
  }
}
