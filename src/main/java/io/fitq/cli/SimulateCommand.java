package io.fitq.cli;

import io.fitq.files.PeopleFile;
import io.fitq.report.ColdStartReport;
import io.fitq.report.ContestReport;
import io.fitq.report.Report;
import io.fitq.report.SimulationReport;
import io.fitq.report.TasteTrialReport;
import io.fitq.selection.Catalog;
import io.fitq.session.Limits;
import io.fitq.session.Settings;
import io.fitq.simulation.ColdStart;
import io.fitq.simulation.Contest;
import io.fitq.simulation.MadeUp;
import io.fitq.simulation.MadeUpTastes;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.Person;
import io.fitq.simulation.Population;
import io.fitq.simulation.QueryRule;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Summary;
import io.fitq.simulation.TasteTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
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
  private static final int MADE_UP_ITEMS = 300;
  private static final int ENDLESS_QUESTIONS = 30;
  private static final int CONTESTANTS = 50;
  private static final int TASTERS = 2000;
  private static final int VOTERS = 200;
  private static final int MOST_BOARDS = 10_000;
  private static final int STUDIES = 500;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description =
          "Sessions to run. Default: 10000, 2000 with --tastes, or 500 studies under rule crowd.")
  private int runs = 10_000;

  @Option(
      names = "--query",
      paramLabel = "RULE",
      description = "What is shown: " + QueryRule.NAMES + ". Default: fitq.")
  private String query = "fitq";

  @Option(
      names = "--theta",
      paramLabel = "X|A,B",
      description =
          "The true value, or a range to draw it from. Default: the middle of --range, or with"
              + " --learn-items the prior.")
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

  @Option(
      names = "--items",
      paramLabel = "N",
      description = "With --learn-items and no --bank, how many items to make up. Default: 300.")
  private @Nullable Integer items;

  @Option(
      names = "--questions",
      paramLabel = "N",
      description =
          "With --learn-items, closes a session after so many. Default: 30 under rule track.")
  private @Nullable Integer questions;

  @Option(
      names = "--open",
      paramLabel = "N",
      description = "Under rule crowd, about how many questions are open at a time. Default: 0.")
  private int open;

  @Option(
      names = "--boards",
      paramLabel = "N",
      description =
          "With --ask pairs, the leaderboards to average. Default: 10, each of 50 items and 200 runs.")
  private int boards = 10;

  @Option(
      names = "--true-tastes",
      paramLabel = "N",
      description = "With --tastes, how many hidden tastes the users really have. Default: 2.")
  private int trueTastes = MadeUpTastes.HIDDEN;

  @Override
  public Integer call() {
    if (has("--true-tastes") && (settings().tastes() == 0 || settings().asksPairs())) {
      throw usageError("--true-tastes needs --tastes, and single items");
    }
    if (has("--boards") && !settings().asksPairs()) {
      throw usageError("--boards is for leaderboards; add --ask pairs");
    }
    if (has("--open") && !settings().isStudy()) {
      throw usageError("--open is for a study of a crowd; add --rule crowd");
    }
    if (people != null) {
      refuseWith("--people, which gives each user's theta and slope", "--theta", "--bank");
    }
    if (settings().isStudy()) {
      return study();
    }
    Report report = options.report();
    if (settings().asksPairs()) {
      votes(report);
    } else if (settings().tastes() > 0) {
      tastes(report);
    } else if (settings().learnsItems()) {
      learnItems(report);
    } else {
      sessions(report);
    }
    report.print(out());
    return ExitCode.OK;
  }

  private void sessions(Report report) {
    LearningFlags.requireNone(this, "--items", "--questions", "--ratings");
    Scenario scenario = scenario();
    requireReachable(scenario.settings());
    scenario.settings().warnings().forEach(this::warn);
    if (people == null) {
      simulate(scenario, report);
    } else {
      simulate(scenario, new Population(persons(people)), report);
    }
  }

  private void votes(Report report) {
    Settings settings = settings();
    if (!settings.learnsItems()) {
      throw usageError("ask pairs is simulated for a leaderboard; add --learn-items");
    }
    refuseFlagsOfOneNumber("ask pairs");
    if (boards < 1 || boards > MOST_BOARDS) {
      throw usageError("--boards must be from 1 to " + MOST_BOARDS);
    }
    Contest contest =
        new Contest(
            settings,
            users.behaviour(),
            has("--runs") ? MonteCarlo.checkRuns(runs) : VOTERS,
            Objects.requireNonNullElse(questions, ENDLESS_QUESTIONS));
    RandomGenerator random = new SplittableRandom(options.monteCarlo().seed());
    Catalog given = trueItems();
    int count = given != null ? given.ids().size() : Objects.requireNonNullElse(items, CONTESTANTS);
    List<List<Contest.Stage>> chosen = new ArrayList<>();
    List<List<Contest.Stage>> atRandom = new ArrayList<>();
    try (ProgressBar bar = Progress.bar(err(), "simulate", 2L * boards * contest.users())) {
      while (chosen.size() < boards) {
        Catalog truth = given != null ? given : MadeUp.items(settings, count, random);
        chosen.add(contest.run(truth, random, bar::step));
        atRandom.add(contest.atRandom().run(truth, random, bar::step));
      }
    }
    ContestReport.fill(report, count, chosen, atRandom);
  }

  private void tastes(Report report) {
    refuseFlagsOfOneNumber("tastes");
    if (has("--bank")) {
      throw usageError("with tastes, the items are made up; leave --bank out");
    }
    Settings settings = settings();
    RandomGenerator random = new SplittableRandom(options.monteCarlo().seed());
    int count = Objects.requireNonNullElse(items, MADE_UP_ITEMS);
    TasteTrial trial =
        new TasteTrial(
            settings,
            new MadeUpTastes(settings, count, trueTastes, random),
            users.behaviour(),
            Objects.requireNonNullElse(questions, ENDLESS_QUESTIONS));
    int tasters = has("--runs") ? MonteCarlo.checkRuns(runs) : TASTERS;
    try (ProgressBar bar = Progress.bar(err(), "simulate", tasters)) {
      new TasteTrialReport(trial).fill(report, trial.run(tasters, random, bar::step));
    }
  }

  private void refuseFlagsOfOneNumber(String setting) {
    refuseWith(setting, "--people", "--query", "--watch-interval", "--theta", "--drift");
  }

  private @Nullable Catalog trueItems() {
    Catalog truth = bank.catalog();
    if (truth != null && items != null) {
      throw usageError("--bank gives the true items, so leave --items out");
    }
    return truth;
  }

  private int study() {
    StudyCommands commands =
        new StudyCommands(this)
            .without("--bank", "--query", "--watch-interval", "--items", "--questions");
    StudyCommands.Drawn crowds =
        people == null
            ? StudyCommands.Drawn.around(
                abilities(settings(), theta, 0), settings(), users.behaviour())
            : StudyCommands.Drawn.of(persons(people), settings(), users.behaviour());
    return commands.simulate(options, crowds, has("--runs") ? runs : STUDIES, List.of(open));
  }

  private void learnItems(Report report) {
    RandomGenerator random = new SplittableRandom(options.monteCarlo().seed());
    ColdStart simulation = coldStart(random);
    Stream.concat(settings().warnings().stream(), simulation.warnings().stream())
        .forEach(this::warn);
    try (ProgressBar bar = Progress.bar(err(), "simulate", MonteCarlo.checkRuns(runs))) {
      new ColdStartReport(simulation).fill(report, simulation.run(runs, random, bar::step));
    }
  }

  private ColdStart coldStart(RandomGenerator random) {
    if (people != null || watchInterval || !(QueryRule.parse(query) instanceof QueryRule.Fitq)) {
      throw usageError(
          "--people, --query and --watch-interval do not work with learnItems; leave them out");
    }
    Catalog truth = trueItems();
    Settings settings = settings();
    return new ColdStart(
        settings,
        truth != null
            ? truth
            : MadeUp.items(settings, Objects.requireNonNullElse(items, MADE_UP_ITEMS), random),
        theta == null ? null : abilities(settings, theta, 0),
        users.behaviour(),
        Objects.requireNonNullElse(
            questions, settings.isEndless() ? ENDLESS_QUESTIONS : Limits.RESPONSES_PER_SESSION));
  }

  private Scenario scenario() {
    Catalog catalog = bank.catalog();
    Settings settings = Scenario.settingsOn(settings(), catalog);
    return new Scenario(
        settings,
        catalog,
        QueryRule.parse(query),
        abilities(settings, theta, 0),
        users.behaviour());
  }

  private List<Person> persons(String file) {
    return PeopleFile.read(bank.files().source(file)).stream()
        .map(curve -> new Person(curve.threshold(), curve.slope()))
        .toList();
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
