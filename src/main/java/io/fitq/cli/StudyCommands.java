package io.fitq.cli;

import io.fitq.crowd.Findings;
import io.fitq.crowd.Survey;
import io.fitq.crowd.Terms;
import io.fitq.files.LogFile;
import io.fitq.files.Source;
import io.fitq.files.TimesNeeded;
import io.fitq.replay.FirstAnswers;
import io.fitq.report.Report;
import io.fitq.report.StudyReport;
import io.fitq.session.Settings;
import io.fitq.simulation.Behaviour;
import io.fitq.simulation.Crowds;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.Person;
import io.fitq.simulation.SimulatedStudy;
import io.fitq.simulation.SimulatedStudy.Timing;
import io.fitq.simulation.Span;
import io.fitq.simulation.StudySummary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import me.tongfei.progressbar.ProgressBar;
import picocli.CommandLine.ExitCode;

/** What plan, simulate and score do under rule crowd. */
record StudyCommands(ConfiguredCommand command) {
  private static final int MOST_OPEN = 1_000_000;

  /** Simulated crowds, in words and as a way to draw one. */
  record Drawn(String text, Function<RandomGenerator, DoubleUnaryOperator> crowd) {
    static Drawn around(Span theta, Settings trait, Behaviour behaviour) {
      double slope = Crowds.slope(trait);
      return new Drawn(
          "a crowd of slope " + Report.rounded(slope) + " and theta " + theta,
          random -> Crowds.of(trait, behaviour, List.of(new Person(theta.draw(random), slope))));
    }

    static Drawn of(List<Person> people, Settings trait, Behaviour behaviour) {
      DoubleUnaryOperator crowd = Crowds.of(trait, behaviour, people);
      return new Drawn("the crowd of " + people.size() + " people", random -> crowd);
    }
  }

  /** Refuses these flags, for which a study has no use. */
  StudyCommands without(String... flags) {
    command.refuseWith("rule crowd", flags);
    LearningFlags.requireNone(command);
    return this;
  }

  int simulate(MonteCarloOptions options, Drawn crowds, int runs, List<Integer> openQuestions) {
    Terms terms = command.settings().terms();
    Map<Integer, StudySummary> summaries = new LinkedHashMap<>();
    if (openQuestions.stream().anyMatch(open -> open < 0 || open > MOST_OPEN)) {
      throw command.usageError("--open must be from 0 to " + MOST_OPEN);
    }
    long total = (long) MonteCarlo.checkRuns(runs) * openQuestions.size();
    try (ProgressBar bar = Progress.bar(command.err(), "studies", total)) {
      MonteCarlo monteCarlo = options.monteCarlo().reportingTo(bar::stepBy);
      for (int open : openQuestions) {
        Function<RandomGenerator, SimulatedStudy.Result> study =
            random ->
                new SimulatedStudy(terms, crowds.crowd.apply(random), Timing.open(open))
                    .run(random);
        summaries.put(open, StudySummary.of(monteCarlo.repeat(runs, study)));
      }
    }
    Report report = options.report();
    new StudyReport(report, command.settings()).simulated(crowds.text, summaries);
    report.print(command.out());
    return ExitCode.OK;
  }

  int score(Source log, TimesNeeded times, Report report) {
    FirstAnswers answers = new FirstAnswers(command.trait());
    LogFile.read(
        log,
        command.trait(),
        times,
        entry -> {
          String problem = answers.add(entry.user(), entry.event());
          if (problem != null) {
            throw log.error(entry.line(), problem);
          }
        });
    Survey survey = answers.survey(command.settings().terms());
    if (survey.levels() == 0) {
      throw log.error(
          "it has no answers on trait " + command.trait() + "; name another with --trait");
    }
    if (survey.levels() > Terms.MAX_LEVELS) {
      throw log.error(
          "people were first asked %s different difficulties; rule crowd takes at most %s"
              .formatted(survey.levels(), Terms.MAX_LEVELS));
    }
    if (answers.later() > 0) {
      log.note("answers after a person's first, which are left out: " + answers.later());
    }
    if (answers.foreign() > 0) {
      log.note("answers on other traits, which are left out: " + answers.foreign());
    }
    log.note(
        "this assumes that each person's first difficulty was assigned at random, from a list fixed"
            + " beforehand, and that whoever saw one and gave no answer is in the log as a no");
    Findings findings = survey.findings();
    new StudyReport(report, command.settings()).found(findings, findings.levels());
    report.print(command.out());
    return ExitCode.OK;
  }
}
