package io.fitq.simulation;

import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Users who skip a share of their noes, of their yeses or of all questions, under each promise. */
public final class SkipChecks {
  private static final int RUNS = 10_000;
  private static final List<Integer> PERCENTS = List.of(5, 10, 15, 30, 50);

  private SkipChecks() {}

  public static List<GuaranteeCheck> all() {
    return Stream.of(Rule.values())
        .filter(rule -> rule.promise().isGuarantee() && rule != Rule.CROWD)
        .flatMap(rule -> under(rule).stream())
        .toList();
  }

  private static List<GuaranteeCheck> under(Rule rule) {
    List<GuaranteeCheck> checks = new ArrayList<>();
    checks.add(check(rule, "no skips", 0, 0));
    checks.add(check(rule, "3% of all", 3, 3));
    for (int percent : PERCENTS) {
      checks.add(check(rule, percent + "% of all", percent, percent));
      checks.add(check(rule, percent + "% of noes", percent, 0));
      checks.add(check(rule, percent + "% of yeses", 0, percent));
    }
    return checks;
  }

  /** A user to be classified stands ε from the cut, on the side that the skips would hide. */
  private static GuaranteeCheck check(Rule rule, String name, int noes, int yeses) {
    Settings settings = Settings.builder().set(Setting.RULE, rule).set(Setting.CUT, 0.0).build();
    double epsilon = settings.get(Setting.EPSILON);
    Span abilities =
        rule == Rule.CLASSIFY ? Span.at(yeses > noes ? epsilon : -epsilon) : new Span(-2, 2);
    Behaviour users =
        Behaviour.builder().skipFailures(noes / 100.0).skipSuccesses(yeses / 100.0).build();
    return new GuaranteeCheck(
        name, new Scenario(settings, null, new QueryRule.Fitq(), abilities, users), RUNS);
  }
}
