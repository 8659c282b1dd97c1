package io.fitq.cli;

import io.fitq.simulation.GuaranteeCheck;
import io.fitq.simulation.MonteCarlo;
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
  private static final int GUARANTEE_RUNS = 20_000;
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
      description = "Instead, holds failure rates against delta: sharp's, and a 3PL catalog's.")
  private boolean guarantees;

  @Override
  public Integer call() {
    if (guarantees) {
      checkGuarantees(options.monteCarlo());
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

  private void checkGuarantees(MonteCarlo monteCarlo) {
    List<GuaranteeCheck> checks =
        Stream.concat(GuaranteeCheck.sharp().stream(), GuaranteeCheck.catalog().stream()).toList();
    int runs = quick ? QUICK_GUARANTEE_RUNS : GUARANTEE_RUNS;
    List<GuaranteeCheck.Result> results;
    try (ProgressBar bar = bar((long) checks.size() * runs)) {
      MonteCarlo reporting = monteCarlo.reportingTo(bar::stepBy);
      results = checks.stream().map(check -> check.run(reporting, runs)).toList();
    }
    Report report = options.report();
    ReproductionReport.fill(report, results);
    report.print(spec.commandLine().getOut());
  }

  private ProgressBar bar(long sessions) {
    return Progress.bar(spec.commandLine().getErr(), "reproduce", sessions);
  }
}
