package io.fitq.demo;

import io.fitq.demo.DemoCrowd.Run;
import io.fitq.report.Report;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.Population;
import io.fitq.simulation.Standing;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How the demo's certificates compare with the truth. */
public record DemoReport(
    int users,
    String model,
    double epsilon,
    double delta,
    List<RuleResult> rules,
    List<RuleResult> noisiestFifth,
    List<Sample> samples) {

  private static final int SAMPLE_USERS = 3;

  public record RuleResult(
      String rule,
      long questions,
      double meanQuestions,
      long certified,
      long wrong,
      double failureRate,
      double failureRateStandardError,
      Standing standing) {}

  public record Sample(
      String userId, String rule, double truth, double slope, double estimate, int questions) {}

  public static DemoReport of(Settings settings, List<String> rules, List<Run> runs) {
    int users = runs.size() / rules.size();
    return new DemoReport(
        users,
        settings.get(Setting.MODEL).name(),
        settings.get(Setting.EPSILON),
        settings.get(Setting.DELTA),
        rules.stream().map(rule -> result(settings, rule, runs, users)).toList(),
        rules.stream()
            .filter(DemoCrowd.MIXED::equals)
            .map(rule -> result(settings, rule, runs, Population.fifthOf(users)))
            .toList(),
        runs.stream()
            .filter(run -> run.certified)
            .limit((long) SAMPLE_USERS * rules.size())
            .map(DemoReport::sample)
            .toList());
  }

  private static Sample sample(Run run) {
    return new Sample(
        run.userId,
        run.trait,
        run.person.threshold(),
        run.person.slope(),
        run.estimate,
        run.responses);
  }

  /** Sums up a rule's sessions with so many of the users, the noisiest first. */
  private static RuleResult result(Settings settings, String rule, List<Run> all, int users) {
    List<Run> runs =
        all.stream()
            .filter(run -> run.trait.equals(rule))
            .sorted(Comparator.comparingDouble(run -> run.person.slope()))
            .limit(users)
            .toList();
    double epsilon = settings.get(Setting.EPSILON);
    long questions = runs.stream().mapToLong(run -> run.responses).sum();
    List<Run> certified = runs.stream().filter(run -> run.certified).toList();
    long wrong =
        certified.stream()
            .filter(run -> Math.abs(run.estimate - run.person.threshold()) > epsilon)
            .count();
    double rate = (double) wrong / users;
    return new RuleResult(
        rule,
        questions,
        (double) questions / users,
        certified.size(),
        wrong,
        rate,
        Math.sqrt(rate * (1 - rate) / users),
        Standing.of(wrong, users, settings.get(Setting.DELTA)));
  }

  public void print(PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%n%d simulated users answered over Kafka (%s curve), once under each rule.%n"
            + "Under confidence, the paper's rule, they have the slope that it assumes.%n"
            + "Under robust, the default, they differ like real people: from 0.6 to 2.4 times"
            + " that slope.%n"
            + "A certificate says: within %s of the truth, and wrong with probability at most"
            + " delta = %s.%n",
        users,
        model,
        epsilon,
        delta);
    out.printf("%nuser        rule          slope    truth  estimate  questions%n");
    for (Sample sample : samples) {
      out.printf(
          Locale.ROOT,
          "%-11s %-10s %8s %8.3f %9.3f %10d%n",
          sample.userId(),
          sample.rule(),
          Report.rounded(sample.slope()),
          sample.truth(),
          sample.estimate(),
          sample.questions());
    }
    print(out, "All users:", rules);
    if (!noisiestFifth.isEmpty()) {
      print(out, "The noisiest fifth (" + Population.fifthOf(users) + "):", noisiestFifth);
    }
    out.println();
    rules.forEach(rule -> out.println(rule.rule() + " " + verdict(rule)));
    out.printf(
        "%nWhat you can rely on: with plain difficulties and no rule named, a certificate is%n"
            + "wrong with probability at most delta, however noisy the user is and whatever they%n"
            + "skip. Show exactly what is asked. Users must hold still, answer afresh, and err%n"
            + "alike on both sides of their value.%n");
  }

  private static void print(PrintWriter out, String heading, List<RuleResult> results) {
    out.printf("%n%s%n", heading);
    out.println("rule        questions  per user  certified  wrong  error rate");
    for (RuleResult rule : results) {
      out.printf(
          Locale.ROOT,
          "%-10s %10d %9.1f %10d %6d  %.3f ± %.3f  %s%n",
          rule.rule(),
          rule.questions(),
          rule.meanQuestions(),
          rule.certified(),
          rule.wrong(),
          rule.failureRate(),
          rule.failureRateStandardError(),
          switch (rule.standing()) {
            case AT_MOST_DELTA -> "not above delta";
            case WITHIN_CHANCE -> "above delta, but within chance of it";
            case ABOVE_DELTA -> "above delta, by more than chance";
          });
    }
  }

  private String verdict(RuleResult everyone) {
    if (everyone.certified() == 0) {
      return "certified nobody, so its promise was not put to the test.";
    }
    Standing worst =
        Stream.concat(rules.stream(), noisiestFifth.stream())
            .filter(result -> result.rule().equals(everyone.rule()))
            .map(RuleResult::standing)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    return switch (worst) {
      case AT_MOST_DELTA -> "kept its promise.";
      case WITHIN_CHANCE ->
          "was above delta, but chance can explain that. More --users would tell.";
      case ABOVE_DELTA -> "was above delta by more than chance usually gives.";
    };
  }
}
