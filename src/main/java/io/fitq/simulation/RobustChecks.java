package io.fitq.simulation;

import io.fitq.model.ResponseCurve;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.List;
import java.util.stream.Stream;

/** The users on whom rule {@code robust} is measured. */
public final class RobustChecks {
  private static final int RUNS = 10_000;
  private static final Span MIDDLE = new Span(-2, 2);

  /** Just above 0.5, which is a point of the grid at each ε here, and a level of each spacing. */
  private static final Span BESIDE = Span.at(0.50001);

  private RobustChecks() {}

  /** Returns users who keep the rule's assumptions. Each trait of theirs meets several δ. */
  public static List<GuaranteeCheck> promised() {
    return Stream.of(atDefaults(), atLargeDelta(), atSmallDelta()).flatMap(List::stream).toList();
  }

  /** Returns users who break them, and to whom nothing is promised. */
  public static List<GuaranteeCheck> broken() {
    return List.of(
        check("Gumbel curve", "", MIDDLE, curve(new TrueCurves.Gumbel())),
        check("10% lapses, all no", "", MIDDLE, users().lapse(0.1).lapseYes(0)),
        check("floor 0.5, true ceiling 0.95", "floor=0.5", MIDDLE, users().lapse(0.1)),
        check("drift 0.002", "", MIDDLE, users().drift(0.002)),
        check("drift 0.01", "", MIDDLE, users().drift(0.01)));
  }

  private static List<GuaranteeCheck> atDefaults() {
    return List.of(
        check("slope 1", "", MIDDLE, users()),
        check("slope 2", "", MIDDLE, users().slopeFactor(2)),
        check("slope 4", "", MIDDLE, users().slopeFactor(4)),
        check("slope 0.5", "", MIDDLE, users().slopeFactor(0.5)),
        check("30% lapses", "", MIDDLE, users().lapse(0.3)),
        check("slope 1, configured 3", "slope=3", MIDDLE, users().slopeFactor(1.0 / 3)),
        check("step, beside", "", BESIDE, curve(new TrueCurves.Step())),
        check("floor 0.5", "floor=0.5", MIDDLE, users()),
        check("spacing 0.5", "spacing=0.5", MIDDLE, users()),
        check(
            "80% of hard questions skipped and ignored",
            "onSkip=ignore", MIDDLE, users().skipHard(0.8)),
        check("theta 3", "", Span.at(3), users()),
        check("theta 6", "", Span.at(6), users()));
  }

  private static List<GuaranteeCheck> atLargeDelta() {
    String delta = "delta=0.2 ";
    return List.of(
        check("slope 0.5, beside", delta, BESIDE, users().slopeFactor(0.5)),
        check("slope 4, beside", delta + "epsilon=0.1", BESIDE, users().slopeFactor(4)),
        check("probit", delta, MIDDLE, curve(ResponseCurve.probit())),
        check("algebraic-4, slope 0.5", delta, MIDDLE, algebraic().slopeFactor(0.5)),
        check("30% lapses, beside", delta, BESIDE, users().lapse(0.3)),
        check("floor 0.5, rising", delta + "floor=0.5 direction=rising", MIDDLE, users()),
        check("spacing 0.5, beside", delta + "spacing=0.5", BESIDE, users()),
        check(
            "80% of hard questions skipped and ignored",
            delta + "onSkip=ignore", MIDDLE, users().skipHard(0.8)),
        check("theta 2.75", delta, Span.at(2.75), users()));
  }

  private static List<GuaranteeCheck> atSmallDelta() {
    String delta = "delta=0.005 ";
    String wide = delta + "epsilon=1 range=-8,8";
    return List.of(
        check("slope 1, beside", delta, BESIDE, users()),
        check("probit, slope 0.5", delta, MIDDLE, curve(ResponseCurve.probit()).slopeFactor(0.5)),
        check("algebraic-4, spacing 0.25", delta + "spacing=0.25", MIDDLE, algebraic()),
        check("30% lapses, range -8 to 8", wide, MIDDLE, users().lapse(0.3)));
  }

  private static Behaviour.Builder users() {
    return Behaviour.builder();
  }

  private static Behaviour.Builder curve(ResponseCurve curve) {
    return users().curve(curve);
  }

  private static Behaviour.Builder algebraic() {
    return curve(ResponseCurve.algebraic(4));
  }

  /** The settings are pairs such as {@code delta=0.2}, with spaces between them. */
  private static GuaranteeCheck check(
      String name, String pairs, Span abilities, Behaviour.Builder users) {
    Settings.Builder settings = Settings.builder().set(Setting.RULE, Rule.ROBUST);
    Stream.of(pairs.split(" "))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("="))
        .forEach(pair -> settings.parse(pair[0], pair[1]));
    return new GuaranteeCheck(
        name,
        new Scenario(settings.build(), null, new QueryRule.Fitq(), abilities, users.build()),
        RUNS);
  }
}
