package io.fitq.inference;

import io.fitq.inference.MomentEstimator.Solution;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counted questions so far, and the estimate that the answered ones give.
 *
 * @param skips how many of the history's questions were skipped
 * @param aboveFloor the score at θ = −∞; the estimate is −∞ unless it is positive
 * @param belowCeiling minus the score at θ = +∞; the estimate is +∞ unless it is positive
 * @param estimate θ̂, which may be infinite
 * @param standardError infinite while there is no finite estimate from responses
 * @param window null where the estimate comes from the history itself
 */
public record Fit(
    ResponseModel model,
    AppendLog<Observation> history,
    int skips,
    double aboveFloor,
    double belowCeiling,
    double estimate,
    double standardError,
    @Nullable Window window) {

  /** Before this many responses the estimate jumps too far for a window to pay. */
  private static final int FIRST_WINDOW = 15;

  /** Sums such as 0.8 − 4 × 0.2 are zero on paper and must not yield a far, finite estimate. */
  private static final double ROUNDING = 1e-13;

  private static final double UNKNOWN = Double.POSITIVE_INFINITY;

  public static Fit empty(ResponseModel model, double initialEstimate) {
    return new Fit(model, AppendLog.empty(), 0, 0, 0, initialEstimate, UNKNOWN, null);
  }

  public int responses() {
    return history.size() - skips;
  }

  /** Returns the history without its skips. */
  public List<Observation> answers() {
    return answersIn(history);
  }

  private List<Observation> answersIn(AppendLog<Observation> log) {
    return skips == 0 ? log.all() : log.all().stream().filter(one -> !one.skipped()).toList();
  }

  /** Adds a response. It reads the history only when the estimate leaves the window. */
  public Fit plus(Observation observation) {
    if (observation.skipped()) {
      return recording(observation);
    }
    Item item = observation.item();
    double response = observation.yes() ? 1 : 0;
    double above = aboveFloor + item.slope() * (response - model.lowestProbability(item));
    double below = belowCeiling + item.slope() * (model.highestProbability(item) - response);
    AppendLog<Observation> longer = history.plus(observation);
    if (Math.min(above, below) <= ROUNDING * (above + below)) {
      double infinite = Math.copySign(Double.POSITIVE_INFINITY, above - below);
      return new Fit(model, longer, skips, above, below, infinite, UNKNOWN, null);
    }
    if (window != null && window.canTake(model, item)) {
      Window updated = window.plus(model, List.of(observation));
      double root = updated.root(estimate, responses() + 1);
      if (!Double.isNaN(root)) {
        return new Fit(
            model, longer, skips, above, below, root, updated.standardError(root), updated);
      }
    }
    List<Observation> all = answersIn(longer);
    Solution solution = MomentEstimator.solve(model, all, estimate);
    double root = solution.estimate();
    boolean windowed =
        all.size() >= FIRST_WINDOW && model.smoothRadius() > 0 && Double.isFinite(root);
    return new Fit(
        model,
        longer,
        skips,
        above,
        below,
        root,
        solution.standardError(),
        windowed ? Window.around(model, all, root) : null);
  }

  /** Adds a response and fits nothing, for a rule that makes its own estimate. */
  public Fit recording(Observation observation) {
    AppendLog<Observation> longer = history.plus(observation);
    return observation.skipped()
        ? new Fit(
            model, longer, skips + 1, aboveFloor, belowCeiling, estimate, standardError, window)
        : new Fit(model, longer, skips, 0, 0, estimate, standardError, null);
  }

  /** Returns these responses with a rule's own estimate. */
  public Fit estimating(double ownEstimate, double ownStandardError) {
    return new Fit(model, history, skips, 0, 0, ownEstimate, ownStandardError, null);
  }

  /** Returns this fit with its estimate and standard error taken from the history itself. */
  public Fit exact() {
    if (window == null) {
      return this;
    }
    Solution exact = MomentEstimator.solve(model, answers(), estimate);
    return new Fit(
        model,
        history,
        skips,
        aboveFloor,
        belowCeiling,
        exact.estimate(),
        exact.standardError(),
        null);
  }

  /** Says whether the exact standard error is at most {@code limit}, reading history if close. */
  boolean standardErrorWithin(double limit) {
    return standardError <= limit * (1 + 1e-5) && exact().standardError() <= limit;
  }

  /** Returns lz, the standardised log-likelihood at θ̂; NaN where it is not defined. */
  public double personFit() {
    if (!Double.isFinite(estimate)) {
      return Double.NaN;
    }
    double surprise = 0;
    double variance = 0;
    for (Observation observation : answers()) {
      double yes = Math.max(model.probability(observation.item(), estimate), Double.MIN_NORMAL);
      double no = Math.max(model.complement(observation.item(), estimate), Double.MIN_NORMAL);
      double logOdds = Math.log(yes / no);
      surprise += (observation.yes() ? no : -yes) * logOdds;
      variance += yes * no * logOdds * logOdds;
    }
    return variance > 1e-12 ? surprise / Math.sqrt(variance) : Double.NaN;
  }
}
