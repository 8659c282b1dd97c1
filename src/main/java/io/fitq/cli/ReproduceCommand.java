package io.fitq.cli;

import io.fitq.report.Report;
import io.fitq.report.ReproductionReport;
import io.fitq.session.Setting;
import io.fitq.session.ValueType;
import io.fitq.simulation.GuaranteeCheck;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.RobustChecks;
import io.fitq.simulation.SkipChecks;
import io.fitq.simulation.figures.Figures;
import io.fitq.simulation.paper.Reproduction;
import io.fitq.simulation.paper.Reproduction.Effort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description = "Repeats the paper's experiments, and prints our results beside its own.")
final class ReproduceCommand implements Callable<Integer> {
  private static final int QUICK_GUARANTEE_RUNS = 300;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private MonteCarloOptions options = new MonteCarloOptions();

  @Option(names = "--quick", description = "Uses few runs, and tolerances to suit them.")
  private boolean quick;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the figures go. Default: figures.")
  private Path directory = Path.of("figures");

  @Option(
      names = "--guarantees",
      description = "Instead, holds the failure rates of fitq's rules against delta.")
  private boolean guarantees;

  @Option(names = "--skips", description = "Like --guarantees, for users who skip questions.")
  private boolean skips;

  @Option(
      names = "--rule",
      paramLabel = "RULE",
      description = "With --guarantees or --skips, runs only the checks of this rule.")
  private @Nullable String rule;

  @Override
  public Integer call() {
    if (rule != null && !guarantees && !skips) {
      throw new ParameterException(spec.commandLine(), "--rule needs --guarantees or --skips");
    }
    if (skips) {
      check(SkipChecks.all(), List.of());
    } else if (guarantees) {
      check(GuaranteeCheck.all(), RobustChecks.broken());
    } else {
      reproducePaper(options.monteCarlo());
    }
    return ExitCode.OK;
  }

  private void reproducePaper(MonteCarlo monteCarlo) {
    prepareDirectory();
    Effort effort = quick ? Effort.QUICK : Effort.FULL;
    Reproduction results;
    try (ProgressBar bar = bar(effort.sessions())) {
      results = Reproduction.run(effort, monteCarlo.reportingTo(bar::stepBy));
    }
    // Printed first, so that a machine without fonts still gets its tables.
    Report report = options.report();
    ReproductionReport.fill(report, results);
    report.print(spec.commandLine().getOut());
    spec.commandLine().getOut().flush();
    try {
      for (Path figure : Figures.write(results, directory)) {
        spec.commandLine().getErr().println("wrote " + figure);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("the figures were not written: " + e.getMessage(), e);
    }
  }

  private void prepareDirectory() {
    boolean usable;
    try {
      usable = Files.isWritable(Files.createDirectories(directory));
    } catch (IOException e) {
      usable = false;
    }
    if (!usable) {
      throw new ParameterException(
          spec.commandLine(), "--out must be a directory that can be written, but is " + directory);
    }
  }

  private void check(List<GuaranteeCheck> allPromised, List<GuaranteeCheck> allBroken) {
    List<GuaranteeCheck> promised = selected(allPromised);
    List<GuaranteeCheck> broken = selected(allBroken);
    if (promised.isEmpty()) {
      List<String> checked = allPromised.stream().map(ReproduceCommand::ruleOf).distinct().toList();
      throw new ParameterException(
          spec.commandLine(),
          "--rule must be one of " + String.join(", ", checked) + ", but is " + rule);
    }
    long sessions = Stream.concat(promised.stream(), broken.stream()).mapToLong(this::runs).sum();
    Report report = options.report();
    try (ProgressBar bar = bar(sessions)) {
      MonteCarlo reporting = options.monteCarlo().reportingTo(bar::stepBy);
      ReproductionReport.fill(report, run(promised, reporting), run(broken, reporting));
    }
    report.print(spec.commandLine().getOut());
  }

  private List<GuaranteeCheck> selected(List<GuaranteeCheck> checks) {
    return checks.stream()
        .filter(check -> rule == null || ruleOf(check).equalsIgnoreCase(rule))
        .toList();
  }

  private List<GuaranteeCheck.Result> run(List<GuaranteeCheck> checks, MonteCarlo monteCarlo) {
    return checks.stream().map(check -> check.run(monteCarlo, runs(check))).toList();
  }

  private int runs(GuaranteeCheck check) {
    return quick ? QUICK_GUARANTEE_RUNS : check.fullRuns();
  }

  private static String ruleOf(GuaranteeCheck check) {
    return ValueType.lowerCase(check.scenario().settings().get(Setting.RULE));
  }

  private ProgressBar bar(long sessions) {
    return Progress.bar(spec.commandLine().getErr(), "reproduce", sessions);
  }
}
