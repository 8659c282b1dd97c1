package io.fitq.cli;

import io.fitq.report.PlanReport;
import io.fitq.report.Report;
import io.fitq.selection.Catalog;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.Behaviour;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.Planner;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Span;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    description = "Says how many questions a margin takes, or which margin so many questions buy.")
final class PlanCommand extends SimulatingCommand {
  /** Nobody sits through all of a large bank, and simulating that would take minutes. */
  private static final int BANK_QUESTIONS = 200;

  private static final int STUDIES = 100;

  @Option(
      names = "--questions",
      paramLabel = "N",
      description = "Finds the epsilon that N questions buy, instead of the questions for epsilon.")
  private @Nullable Integer questions;

  @Option(
      names = "--theta",
      paramLabel = "X|A,B",
      description = "Where users stand. Default: the middle three quarters of --range.")
  private @Nullable String theta;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Sessions behind each figure. Default: 100 to 1000, fewer where they are slow.")
  private @Nullable Integer runs;

  @Override
  List<Setting<?>> traitFlags() {
    return LearningFlags.without(super.traitFlags());
  }

  @Override
  public Integer call() {
    if (settings().isStudy()) {
      Span where = abilities(settings(), theta, 0.75);
      return new StudyCommands(this)
          .without("--bank", "--questions")
          .simulate(
              options,
              StudyCommands.Drawn.around(where, settings(), Behaviour.FAITHFUL),
              Objects.requireNonNullElse(runs, STUDIES),
              List.of(0, 100, 1000));
    }
    Catalog catalog = bank.catalog();
    Settings trait =
        LearningFlags.asGiven(
            this,
            (catalog == null ? "plan asks plain difficulties" : "plan takes the items as given")
                + "; fitq simulate learns them");
    // Every rule gets its turn, so the trait's own must not stand in the way of a bank.
    Settings anyRule = trait.toBuilder().set(Setting.RULE, Rule.CONFIDENCE).build();
    Settings settings = Scenario.settingsOn(anyRule, catalog);
    Span abilities = abilities(settings, theta, 0.75);
    int most = trait.get(Setting.MAX_QUESTIONS);
    if (questions != null && (questions < 1 || questions > most)) {
      throw new InvalidSettingException(
          "questions must be from 1 to maxQuestions, " + most + ", but is " + questions);
    }
    if (questions == null && catalog == null && Planner.isHopeless(settings)) {
      requireReachable(trait);
    }
    Planner planner = new Planner(settings, catalog, options.monteCarlo(), runs(settings, catalog));
    Report report = options.report();
    PlanReport plan =
        new PlanReport(
            report, planner, abilities, questions != null && catalog == null, this::withProgress);
    if (questions == null) {
      plan.costs();
    } else if (catalog == null) {
      plan.margins(questions);
    }
    if (catalog != null) {
      int available = trait.get(Setting.ALLOW_REPEATS) ? most : catalog.items().size();
      int wanted = questions == null ? Math.min(most, BANK_QUESTIONS) : questions;
      plan.reach(Math.min(wanted, available));
    }
    plan.finish();
    report.print(out());
    return ExitCode.OK;
  }

  private int runs(Settings settings, @Nullable Catalog catalog) {
    if (runs != null) {
      return MonteCarlo.checkRuns(runs);
    }
    // A search for epsilon repeats its simulation about ten times.
    double affordable =
        questions == null ? 1e6 / Planner.asymptoticBound(settings) : 1e5 / questions;
    return catalog == null ? (int) Math.max(100, Math.min(1000, affordable)) : 200;
  }

  private <T> T withProgress(int rows, Function<Runnable, T> work) {
    try (ProgressBar bar = Progress.bar(err(), "plan", rows)) {
      return work.apply(bar::step);
    }
  }
}
