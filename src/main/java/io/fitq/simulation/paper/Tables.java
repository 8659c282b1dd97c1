package io.fitq.simulation.paper;

import io.fitq.selection.Range;
import io.fitq.session.Limits;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.Measured;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.QueryRule;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Span;
import io.fitq.simulation.Trial;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures the rows of the paper's tables. The cells of a row share their users and their random
 * draws, and are therefore correlated. No query depends on the budget, so one session serves all.
 */
final class Tables {
  private Tables() {}

  /** The paper states no range; this one is so wide that only infinite estimates meet its edge. */
  static Settings.Builder settings(String model, double epsilon) {
    return Settings.builder()
        .parse("model", model)
        .set(Setting.RULE, Rule.CONFIDENCE)
        .set(Setting.EPSILON, epsilon)
        .set(Setting.RANGE, new Range(-10, 10))
        .set(Setting.MAX_QUESTIONS, Limits.RESPONSES_PER_SESSION);
  }

  static Row failureRates(Published row, MonteCarlo monteCarlo, int runs) {
    // A budget that is never spent keeps the session open, and spares it the final interval.
    Scenario scenario =
        scenario(
            row,
            settings(row.model(), Published.EPSILON)
                .set(Setting.RULE, Rule.BUDGET)
                .set(Setting.BUDGET, Limits.RESPONSES_PER_SESSION));
    List<boolean[]> sessions =
        monteCarlo
            .forCell("failure " + row.model() + row.query().name())
            .repeat(runs, random -> failuresAt(row.budgets(), new Trial(scenario, random)));
    List<Row.Cell> cells = new ArrayList<>();
    for (int i = 0; i < row.budgets().size(); i++) {
      int column = i;
      Measured ours = Measured.rate(sessions, failed -> failed[column]);
      double theirs = row.failureRates().get(i);
      double tolerance = 4 * combinedError(ours.value(), runs, theirs);
      if (row.query() instanceof QueryRule.RobbinsMonro) {
        // The paper leaves its first steps open.
        tolerance = Math.max(tolerance, 0.08 * theirs);
      }
      cells.add(new Row.Cell(row.budgets().get(i), ours, theirs, tolerance));
    }
    return new Row(row.model(), row.query().name(), cells);
  }

  static Row stoppingTimes(Published row, MonteCarlo monteCarlo, int runs) {
    List<Double> deltas = Published.DELTAS;
    List<Row.Cell> cells = new ArrayList<>();
    for (int i = 0; i < deltas.size(); i++) {
      Scenario scenario =
          scenario(row, settings(row.model(), Published.EPSILON).set(Setting.DELTA, deltas.get(i)));
      List<Integer> stops =
          monteCarlo
              .forCell("stopping " + row.model() + row.query().name())
              .repeat(runs, random -> stoppingTime(new Trial(scenario, random)));
      Measured ours = Measured.mean(stops, Integer::doubleValue);
      double theirs = row.stoppingTimes().get(i);
      double tolerance = (row.query().name().equals("static:1") ? 0.02 : 0.01) * theirs;
      if (runs < Published.STOPPING_RUNS) {
        tolerance = Math.max(tolerance, 4 * ours.standardError());
      }
      cells.add(new Row.Cell(deltas.get(i), ours, theirs, tolerance));
    }
    return new Row(row.model(), row.query().name(), cells);
  }

  /** Says for each budget, in rising order, whether the estimate was then over ε from 0. */
  static boolean[] failuresAt(List<Integer> budgets, Trial trial) {
    boolean[] failed = new boolean[budgets.size()];
    int asked = 0;
    for (int i = 0; i < failed.length; i++) {
      for (int budget = budgets.get(i); asked < budget; asked++) {
        trial.ask();
      }
      Double estimate = trial.learner().query().estimate();
      failed[i] = estimate == null || Math.abs(estimate) > Published.EPSILON;
    }
    return failed;
  }

  private static int stoppingTime(Trial trial) {
    while (trial.learner().isOpen()) {
      trial.ask();
    }
    return trial.learner().result().responses();
  }

  private static Scenario scenario(Published row, Settings.Builder settings) {
    return Scenario.faithful(settings.build(), null, Span.at(0)).askedBy(row.query());
  }

  /** The standard error of the difference of two rates, if they estimate the same chance. */
  private static double combinedError(double ours, int runs, double theirs) {
    int theirRuns = Published.FAILURE_RUNS;
    double pooled = (ours * runs + theirs * theirRuns) / (runs + theirRuns);
    return Math.sqrt(pooled * (1 - pooled) * (1.0 / runs + 1.0 / theirRuns));
  }
}
