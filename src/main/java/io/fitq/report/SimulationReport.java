package io.fitq.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.inference.Outcome;
import io.fitq.session.Setting;
import io.fitq.simulation.Population;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** What {@code simulate} prints. */
public record SimulationReport(Scenario scenario, boolean watchInterval) {
  /** Reports the sessions of users who follow the trait's curve. */
  public void fill(Report report, int runs, Summary summary) {
    put(report.json(), summary, summary);
    report.say(heading() + ", theta " + scenario.abilities());
    report.table(List.of(runs + " runs", "value ± standard error"), rows(List.of(summary)));
  }

  /** Reports the sessions of people who each have a curve of their own. */
  public void fill(Report report, Population population, Population.Result result) {
    Summary everyone = result.everyone();
    int noisiest = Population.fifthOf(population.size());
    put(report.json(), everyone, everyone);
    report.json().put("people", population.size());
    report.json().put("medianPersonQuestions", result.medianPersonQuestions());
    put(
        report.json().putObject("noisiestFifth").put("people", noisiest),
        result.noisiestFifth(),
        everyone);
    report.say(heading() + "; each value ± its standard error");
    report.table(
        List.of(
            everyone.runs() + " runs",
            "all " + population.size() + " people",
            "the noisiest fifth (" + noisiest + ")"),
        rows(List.of(everyone, result.noisiestFifth())));
    report.say(
        String.format(
            Locale.ROOT,
            "The median person is asked %.1f questions on average.",
            result.medianPersonQuestions()));
  }

  private String heading() {
    return Text.describe(
            scenario.settings(), Setting.RULE, Setting.MODEL, Setting.EPSILON, Setting.DELTA)
        + ", query "
        + scenario.query().name();
  }

  private void put(ObjectNode json, Summary group, Summary everyone) {
    Report.put(json, group);
    if (showsInterval(everyone)) {
      String name = watchInterval ? "intervalEverMissRate" : "finalIntervalMissRate";
      Report.put(json, name, group.intervalMisses());
    }
  }

  /** Returns a table with a column for each group of sessions. The first group has them all. */
  private List<List<String>> rows(List<Summary> groups) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("mean questions", groups, group -> Report.questions(group.questions())));
    rows.add(row("95th percentile", groups, Summary::questionsP95));
    rows.add(row("failure rate: " + failure(), groups, group -> Report.rate(group.failures())));
    if (showsInterval(groups.get(0))) {
      String name = "any-time interval missed " + (watchInterval ? "ever" : "at the end");
      rows.add(row(name, groups, group -> Report.rate(group.intervalMisses())));
    }
    for (Outcome outcome : groups.get(0).outcomes().keySet()) {
      rows.add(row("ended " + outcome, groups, group -> group.outcomes().getOrDefault(outcome, 0)));
    }
    return rows;
  }

  private static List<String> row(
      String name, List<Summary> groups, Function<Summary, Object> cell) {
    return Stream.concat(Stream.of(name), groups.stream().map(cell).map(String::valueOf)).toList();
  }

  /** Unless it is watched, a certified session shows no any-time interval that could miss. */
  private boolean showsInterval(Summary everyone) {
    return watchInterval || !everyone.outcomes().containsKey(Outcome.CERTIFIED);
  }

  private String failure() {
    return switch (scenario.settings().promise()) {
      case CERTIFICATE -> "wrong certificate";
      case APPROXIMATION, NONE -> "estimate over epsilon off";
      case CLASSIFICATION -> "wrong side, epsilon or more from the cut";
    };
  }
}
