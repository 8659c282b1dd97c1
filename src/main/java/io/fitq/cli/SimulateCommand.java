package io.fitq.cli;

import io.fitq.files.PeopleFile;
import io.fitq.report.Report;
import io.fitq.report.SimulationReport;
import io.fitq.selection.Catalog;
import io.fitq.session.Settings;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.Person;
import io.fitq.simulation.Population;
import io.fitq.simulation.QueryRule;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Summary;
import java.util.function.Function;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Runs simulated users through the learner; reports questions and failures.")
final class SimulateCommand extends SimulatingCommand {
  @Option(names = "--runs", paramLabel = "N", description = "Sessions to run. Default: 10000.")
  private int runs = 10_000;

  @Option(
      names = "--query",
      paramLabel = "RULE",
      description = "What is shown: " + QueryRule.NAMES + ". Default: fitq.")
  private String query = "fitq";

  @Option(
      names = "--theta",
      paramLabel = "X|A,B",
      description = "The true value, or a range to draw it from. Default: the middle of --range.")
  private @Nullable String theta;

  @Option(
      names = "--people",
      paramLabel = "FILE",
      description = "Takes each user's threshold and slope from a file with those two columns.")
  private @Nullable String people;

  @Mixin private SimulatedUserOptions users = new SimulatedUserOptions();

  @Option(
      names = "--watch-interval",
      description = "Checks the any-time interval after every response; slow for long sessions.")
  private boolean watchInterval;

  @Override
  public Integer call() {
    Scenario scenario = scenario();
    requireReachable(scenario.settings());
    scenario.settings().warnings().forEach(warning -> err().println("warning: " + warning));
    Report report = options.report();
    if (people == null) {
      simulate(scenario, report);
    } else {
      simulate(scenario, population(people), report);
    }
    report.print(out());
    return ExitCode.OK;
  }

  private Scenario scenario() {
    Catalog catalog = bank.catalog();
    if (people != null && theta != null) {
      throw usageError("--people gives each user's theta, so leave --theta out");
    }
    if (people != null && catalog != null) {
      throw usageError("--people is for plain difficulties; a bank's items have their own slopes");
    }
    Settings settings = Scenario.settingsOn(settings(), catalog);
    return new Scenario(
        settings,
        catalog,
        QueryRule.parse(query),
        abilities(settings, theta, 0),
        users.behaviour());
  }

  private Population population(String file) {
    return new Population(
        PeopleFile.read(bank.files().source(file)).stream()
            .map(curve -> new Person(curve.threshold(), curve.slope()))
            .toList());
  }

  private void simulate(Scenario scenario, Report report) {
    Summary summary =
        withProgress(
            runs,
            monteCarlo ->
                watchInterval
                    ? scenario.simulateWatchingInterval(monteCarlo, runs)
                    : scenario.simulate(monteCarlo, runs));
    new SimulationReport(scenario, watchInterval).fill(report, runs, summary);
  }

  private void simulate(Scenario scenario, Population population, Report report) {
    Population.Result result =
        withProgress(
            population.evenRuns(runs),
            monteCarlo -> population.simulate(scenario, monteCarlo, runs, watchInterval));
    new SimulationReport(scenario, watchInterval).fill(report, population, result);
  }

  private <T> T withProgress(int sessions, Function<MonteCarlo, T> simulation) {
    MonteCarlo quiet = options.monteCarlo();
    try (ProgressBar bar = Progress.bar(err(), "simulate", MonteCarlo.checkRuns(sessions))) {
      return simulation.apply(quiet.reportingTo(bar::stepBy));
    }
  }
}
