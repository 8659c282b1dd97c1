package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.GuaranteeCheck;
import io.fitq.simulation.Summary;
import io.fitq.simulation.paper.Reproduction;
import io.fitq.simulation.paper.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code reproduce} prints. */
public final class ReproductionReport {
  private ReproductionReport() {}

  public static void fill(Report report, Reproduction results) {
    Reproduction.Effort effort = results.effort();
    report
        .json()
        .putPOJO("effort", effort)
        .putPOJO("failureRates", results.failureRates())
        .putPOJO("stoppingTimes", results.stoppingTimes())
        .putPOJO("comparison", results.comparison());
    report.say("Failure rate after T questions, epsilon 0.2, " + effort.failureRuns() + " runs:");
    table(report, results.failureRates(), "T", "%.5f");
    report.say("Mean questions to a certificate, epsilon 0.2, " + effort.stoppingRuns() + " runs:");
    table(report, results.stoppingTimes(), "delta", "%.1f");
    report.say(
        "Mean questions beside discretised A1, epsilon 0.4, delta 0.05, "
            + effort.comparisonRuns()
            + " runs.\nA1 asks each midpoint twice, then that of the estimate's grade; T(x) = x.\n"
            + "The paper has about 210 for FIT-Q; for A1, 1,100 at 0 and 16,500 at ±0.3.");
    report.table(
        List.of("theta", "FIT-Q", "A1", "A1's failure rate"),
        results.comparison().stream()
            .map(
                point ->
                    List.of(
                        Report.rounded(point.theta()),
                        Report.questions(point.fitq()),
                        Report.questions(point.a1()),
                        Report.rate(point.a1Failures())))
            .toList());
    List<Row.Cell> cells =
        Stream.concat(results.failureRates().stream(), results.stoppingTimes().stream())
            .flatMap(row -> row.cells().stream())
            .toList();
    long matched = cells.stream().filter(Row.Cell::matches).count();
    report.json().put("cells", cells.size()).put("matched", matched);
    report.say(matched + " of " + cells.size() + " cells match the paper.");
  }

  public static void fill(
      Report report, List<GuaranteeCheck.Result> promised, List<GuaranteeCheck.Result> broken) {
    checks(report, "checks", promised);
    long held = promised.stream().filter(GuaranteeCheck.Result::holds).count();
    report.json().put("cells", promised.size()).put("held", held);
    report.say(
        held + " of " + promised.size() + " failure rates are at most delta + 3 standard errors.");
    if (!broken.isEmpty()) {
      report.say("Users who break an assumption, to whom nothing is promised:");
      checks(report, "brokenAssumptions", broken);
    }
  }

  private static void checks(Report report, String field, List<GuaranteeCheck.Result> results) {
    List<Setting<?>> shown = List.of(Setting.RULE, Setting.MODEL, Setting.EPSILON, Setting.DELTA);
    ArrayNode json = report.json().putArray(field);
    List<List<String>> rows = new ArrayList<>();
    for (GuaranteeCheck.Result result : results) {
      Settings settings = result.check().scenario().settings();
      Map<String, String> text = settings.toText();
      Summary summary = result.summary();
      String placement = result.check().placement();
      ObjectNode entry =
          json.addObject()
              .put("rule", text.get(Setting.RULE.key()))
              .put("model", settings.get(Setting.MODEL).name())
              .put("epsilon", settings.get(Setting.EPSILON))
              .put("delta", settings.get(Setting.DELTA))
              .put("placement", placement)
              .put("holds", result.holds());
      Report.put(entry, summary);
      List<String> row = new ArrayList<>();
      shown.forEach(setting -> row.add(text.get(setting.key())));
      row.addAll(
          List.of(
              placement,
              Report.questions(summary.questions()),
              Integer.toString(summary.questionsP95()),
              String.format(Locale.ROOT, "%.4f", summary.finished().value()),
              Report.rate(summary.failures()),
              result.holds() ? "ok" : "ABOVE"));
      rows.add(row);
    }
    report.table(
        List.of(
            "rule",
            "model",
            "epsilon",
            "delta",
            "user",
            "questions",
            "95th percentile",
            "share decided",
            "failure rate",
            "verdict"),
        rows);
  }

  private static void table(Report report, List<Row> table, String column, String format) {
    List<List<String>> rows = new ArrayList<>();
    for (Row row : table) {
      for (Row.Cell cell : row.cells()) {
        rows.add(
            List.of(
                row.model(),
                row.query(),
                Report.rounded(cell.at()),
                String.format(
                    Locale.ROOT, format + " ± " + format, cell.measured(), cell.standardError()),
                String.format(Locale.ROOT, format, cell.published()),
                cell.matches() ? "match" : "MISS"));
      }
    }
    report.table(List.of("model", "query", column, "ours", "paper", "verdict"), rows);
  }
}
