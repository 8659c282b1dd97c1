package io.fitq.cli;

import io.fitq.report.Report;
import io.fitq.simulation.MonteCarlo;
import picocli.CommandLine.Option;

/** The flags of every command that simulates. */
final class MonteCarloOptions {
  @Option(names = "--seed", paramLabel = "N", description = "Decides every result. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Changes the speed, never a result. Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  MonteCarlo monteCarlo() {
    return new MonteCarlo(seed, threads);
  }

  Report report() {
    return new Report(json);
  }
}
