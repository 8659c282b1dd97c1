package io.fitq.report;

import static io.fitq.session.ValueType.lowerCase;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.inference.Promise;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.simulation.Measured;
import io.fitq.simulation.Planner;
import io.fitq.simulation.Span;
import io.fitq.simulation.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What {@code plan} prints. Each table is simulated as it is added. */
public final class PlanReport {
  private static final int REACH_POINTS = 7;

  /** Shows how far a table has come. The work calls its argument after each row. */
  public interface Meter {
    List<List<String>> over(int rows, Function<Runnable, List<List<String>>> work);
  }

  private final Report report;
  private final Planner planner;
  private final Span abilities;
  private final Meter meter;
  private final List<String> notes = new ArrayList<>();
  private final List<Rule> rules;

  /**
   * Begins the report. With {@code onlySearches} the settings' own epsilon is not used, so it
   * excludes no rule.
   */
  public PlanReport(
      Report report, Planner planner, Span abilities, boolean onlySearches, Meter meter) {
    this.report = report;
    this.planner = planner;
    this.abilities = abilities;
    this.meter = meter;
    report.json().put("runs", planner.runs()).put("delta", planner.settings().get(Setting.DELTA));
    report.say(
        Text.describe(planner.settings(), Setting.MODEL, Setting.DELTA)
            + ", users with theta "
            + abilities
            + "; simulated, "
            + planner.runs()
            + " sessions a figure");
    this.rules = servedRules(onlySearches);
  }

  /** Adds the notes that follow the last table. */
  public void finish() {
    if (rules.contains(Rule.ROBUST)) {
      notes.add(
          "Under robust, the default, the range must reach about 3 epsilon beyond the users who\n"
              + "are to be certified. Nearer to its ends, sessions take longer or end as OUT_OF_RANGE.");
    }
    notes.forEach(report::say);
  }

  /** Returns the rules that the settings can serve, and says why each of the others is left out. */
  private List<Rule> servedRules(boolean onlySearches) {
    ArrayNode leftOut = report.json().putArray("leftOut");
    List<Rule> served = new ArrayList<>();
    for (Rule rule : Planner.RULES) {
      Optional<String> refusal =
          onlySearches ? planner.refusalAtAnyMargin(rule) : planner.refusal(rule);
      if (refusal.isEmpty()) {
        served.add(rule);
      } else {
        leftOut.addObject().put("rule", lowerCase(rule)).put("reason", refusal.get());
        notes.add("Rule " + lowerCase(rule) + " is left out: " + refusal.get() + ".");
      }
    }
    return served;
  }

  /** Adds the questions that each rule takes to reach epsilon. */
  public void costs() {
    ArrayNode json =
        report.json().put("epsilon", planner.settings().get(Setting.EPSILON)).putArray("rules");
    report.say("Questions for " + Text.describe(planner.settings(), Setting.EPSILON) + ":");
    report.table(
        List.of("rule", "mean", "95th percentile", "share that finish", "promise"),
        rows(
            rules,
            rule -> {
              Summary cost = planner.cost(rule, abilities);
              Report.put(json.addObject().put("rule", lowerCase(rule)), cost);
              return List.of(
                  lowerCase(rule),
                  Report.questions(cost.questions()),
                  Integer.toString(cost.questionsP95()),
                  Report.rate(cost.finished()),
                  promise(rule));
            }));
    for (Rule rule : rules) {
      planner
          .shortfall(rule)
          .ifPresent(reason -> report.say("Under " + lowerCase(rule) + ", " + reason + "."));
    }
    if (planner.catalog() == null) {
      double bound = Planner.asymptoticBound(planner.settings());
      report.json().put("asymptoticBound", bound);
      report.say(bound(Report.rounded(bound) + " questions"));
    }
  }

  /** Adds the epsilon that so many plain questions buy under each rule. */
  public void margins(int count) {
    ArrayNode json = report.json().put("questions", count).putArray("rules");
    report.say("The epsilon that " + count + " questions buy:");
    report.table(
        List.of("rule", "on average", "in 95% of sessions", "promise"),
        rows(
            rules,
            rule -> {
              Double onAverage = planner.marginOnAverage(rule, abilities, count);
              Double forMost = planner.marginFor(Planner.MOST, rule, abilities, count);
              json.addObject()
                  .put("rule", lowerCase(rule))
                  .put("epsilon", onAverage)
                  .put("p95Epsilon", forMost);
              return List.of(
                  lowerCase(rule),
                  Report.rounded(onAverage),
                  Report.rounded(forMost),
                  promise(rule));
            }));
    double bound = Planner.asymptoticMargin(planner.settings(), count);
    report.json().put("asymptoticEpsilon", bound);
    report.say(bound("epsilon " + Report.rounded(bound)));
  }

  /** Adds what a bank certifies within so many questions, across the range. */
  public void reach(int count) {
    ArrayNode json = report.json().put("questions", count).putArray("reach");
    report.say(
        "What the bank certifies within "
            + count
            + " questions: the share of sessions at "
            + Text.describe(planner.settings(), Setting.EPSILON)
            + ",\nand the smallest epsilon that half of them, and 95% of them, reach\n"
            + "(none: not even half the range's width).");
    List<Map.Entry<Rule, Double>> cases = new ArrayList<>();
    for (Rule rule : rules) {
      if (rule.promise() == Promise.CERTIFICATE) {
        abilities.points(REACH_POINTS).forEach(point -> cases.add(Map.entry(rule, point)));
      }
    }
    report.table(
        List.of("rule", "theta", "share certified", "epsilon for half", "epsilon for 95%"),
        rows(cases, at -> reachAt(at.getKey(), at.getValue(), count, json.addObject())));
  }

  private List<String> reachAt(Rule rule, double theta, int count, ObjectNode json) {
    Span user = Span.at(theta);
    Measured share = planner.shareWithin(rule, user, count);
    Double forHalf = planner.marginFor(0.5, rule, user, count);
    Double forMost = forHalf == null ? null : planner.marginFor(Planner.MOST, rule, user, count);
    json.put("rule", lowerCase(rule)).put("theta", theta);
    Report.put(
        json.put("medianEpsilon", forHalf).put("p95Epsilon", forMost), "certifiedRate", share);
    return List.of(
        lowerCase(rule),
        user.toString(),
        Report.rate(share),
        Report.rounded(forHalf),
        Report.rounded(forMost));
  }

  private <T> List<List<String>> rows(List<T> subjects, Function<T, List<String>> measure) {
    return meter.over(
        subjects.size(),
        onRow -> {
          List<List<String>> rows = new ArrayList<>();
          for (T subject : subjects) {
            rows.add(measure.apply(subject));
            onRow.run();
          }
          return rows;
        });
  }

  private static String bound(String value) {
    return "The bound in theory is "
        + value
        + ". It holds as delta and epsilon go to 0,\nso a rule can beat it at your delta.";
  }

  private static String promise(Rule rule) {
    return switch (rule.promise()) {
      case CERTIFICATE -> "certified within epsilon";
      case APPROXIMATION, NONE -> "none: a normal approximation";
      case CLASSIFICATION -> "pass or fail; users at the cut";
    };
  }
}
