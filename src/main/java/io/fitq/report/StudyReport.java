package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.crowd.Findings;
import io.fitq.crowd.Goal;
import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Terms;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.StudySummary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the commands print under rule crowd. */
public record StudyReport(Report report, Settings settings) {
  /** Reports simulated studies, by the number of questions that are open at a time. */
  public void simulated(String crowd, Map<Integer, StudySummary> byOpen) {
    report.say(heading() + "; " + crowd);
    ArrayNode json = report.json().putArray("studies");
    List<List<String>> rows = new ArrayList<>();
    byOpen.forEach(
        (open, summary) -> {
          put(json.addObject().put("open", open), summary);
          rows.add(
              List.of(
                  Integer.toString(open),
                  Integer.toString(summary.medianPeople()),
                  Integer.toString(summary.peopleP95()),
                  Report.rate(summary.certified()),
                  Report.rate(summary.wrong()),
                  Report.rate(summary.bandMissed())));
        });
    report.table(
        List.of(
            "open questions",
            "median people",
            "95th percentile",
            "certified",
            "wrong certificate",
            "band ever missed"),
        rows);
  }

  /** Reports a study's findings, with the counts and the band of some of its levels. */
  public void found(Findings findings, List<Findings.Level> shown) {
    report
        .json()
        .put("people", findings.people())
        .put("certified", findings.certified())
        .put("outcome", Objects.toString(findings.outcome(), null))
        .put("estimate", findings.estimate())
        .put("lower", findings.lower())
        .put("upper", findings.upper())
        .putPOJO("levels", findings.levels());
    report.say(heading() + "; " + findings.people() + " people");
    report.table(
        List.of("difficulty", "asked", "yes", "share of yeses"),
        shown.stream().map(StudyReport::row).toList());
    report.say(verdict(findings));
  }

  private String heading() {
    return settings.terms().goal() == Goal.REVENUE
        ? Text.describe(
            settings, Setting.RULE, Setting.GOAL, Setting.COST, Setting.TOLERANCE, Setting.DELTA)
        : Text.describe(settings, Setting.RULE, Setting.SHARE, Setting.EPSILON, Setting.DELTA);
  }

  private String verdict(Findings findings) {
    Terms terms = settings.terms();
    if (findings.outcome() == StudyOutcome.WRONG_DIRECTION) {
      return "WRONG_DIRECTION: the share of yeses clearly runs against direction, so no bound holds.";
    }
    String subject =
        terms.goal() == Goal.REVENUE
            ? "The best of these prices"
            : "The difficulty at which " + number(100 * terms.share()) + "% say yes";
    String bounds = subject + " " + bounds(findings.lower(), findings.upper()) + ".";
    if (!findings.certified()) {
      return Objects.toString(findings.outcome(), "Not certified") + ". " + bounds;
    }
    String estimate = number(Objects.requireNonNull(findings.estimate()));
    return terms.goal() == Goal.REVENUE
        ? "CERTIFIED: %s earns within %s%% of the best. %s"
            .formatted(estimate, number(100 * terms.tolerance()), bounds)
        : "CERTIFIED: " + estimate + ". " + bounds;
  }

  private static String bounds(@Nullable Double lower, @Nullable Double upper) {
    if (lower == null) {
      return upper == null ? "has no bounds yet" : "lies below " + number(upper);
    }
    return upper == null
        ? "lies above " + number(lower)
        : "lies between " + number(lower) + " and " + number(upper);
  }

  /** The band is rounded outwards, so that it still holds. */
  private static List<String> row(Findings.Level level) {
    return List.of(
        number(level.difficulty()),
        Integer.toString(level.asked()),
        Integer.toString(level.yes()),
        String.format(
            Locale.ROOT,
            "%.3f to %.3f",
            Math.floor(1000 * level.lower()) / 1000,
            Math.ceil(1000 * level.upper()) / 1000));
  }

  private static String number(double value) {
    return new BigDecimal(value, new MathContext(15)).stripTrailingZeros().toPlainString();
  }

  private static void put(ObjectNode json, StudySummary summary) {
    json.put("runs", summary.runs());
    json.put("medianPeople", summary.medianPeople()).put("p95People", summary.peopleP95());
    Report.put(json, "certifiedRate", summary.certified());
    Report.put(json, "failureRate", summary.wrong());
    Report.put(json, "bandEverMissRate", summary.bandMissed());
    ObjectNode outcomes = json.putObject("outcomes");
    summary.outcomes().forEach((outcome, count) -> outcomes.put(outcome.name(), count));
  }
}
