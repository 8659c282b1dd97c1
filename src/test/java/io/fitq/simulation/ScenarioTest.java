package io.fitq.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.ResponseCurve;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  private static final MonteCarlo MONTE_CARLO = new MonteCarlo(1, 2);

  @Test
  void resultsDependOnTheSeedAndNotOnTheThreads() {
    Scenario scenario = Scenario.faithful(settings("epsilon=1"), null, new Span(-2, 2));
    Summary alone = scenario.simulate(new MonteCarlo(7, 1), 130);

    assertThat(scenario.simulate(new MonteCarlo(7, 5), 130)).isEqualTo(alone);
    assertThat(scenario.simulate(new MonteCarlo(8, 1), 130)).isNotEqualTo(alone);
    assertThat(alone.runs()).isEqualTo(130);
  }

  @Test
  void aBudgetFailsAsOftenAsTheBinomialSays() {
    // Ten questions at 0 give θ̂ = logit(k/10), which is within 0.5 of 0 for k = 4, 5 and 6.
    Summary summary =
        at(0, "rule=budget", "budget=10")
            .askedBy(QueryRule.parse("static:0"))
            .simulate(MONTE_CARLO, 3000);

    assertThat(summary.failures().value()).isCloseTo(1 - (210 + 252 + 210) / 1024.0, within(0.03));
    assertThat(summary.failures().standardError()).isCloseTo(0.0087, within(0.0003));
    assertThat(summary.questions()).isEqualTo(new Measured(10, 0));
  }

  @Test
  void aSessionThatIsCutShortIsUnfinishedAndNotWrong() {
    Summary summary = at(0, "maxQuestions=5").simulate(MONTE_CARLO, 100);

    assertThat(summary.outcomes()).isEqualTo(Map.of(Outcome.MAX_QUESTIONS, 100));
    assertThat(summary.finished().value()).isZero();
    assertThat(summary.failures().value()).isZero();
  }

  @Test
  void aClassificationCanOnlyBeWrongFromEpsilonOutwards() {
    String[] classify = {"rule=classify", "cut=0.2", "delta=0.3"};

    assertThat(at(0.69, classify).simulate(MONTE_CARLO, 300).failures().value()).isZero();
    // 0.7 − 0.2 is just below 0.5 in floating point.
    assertThat(at(0.7, classify).simulate(MONTE_CARLO, 300).failures().value()).isBetween(0.1, 0.3);
  }

  @Test
  void eachBrokenAssumptionBreaksTheCertificate() {
    assertThat(failureRate(users())).isLessThan(0.05);
    assertThat(failureRate(users().curve(ResponseCurve.algebraic(1)).slopeFactor(0.2)))
        .isGreaterThan(0.15);
    assertThat(failureRate(users().lapse(0.8))).isGreaterThan(0.15);
    assertThat(failureRate(users().drift(0.06))).isGreaterThan(0.15);
    assertThat(failureRate(users().skipFailures(0.6), "onSkip=ignore")).isGreaterThan(0.15);
  }

  @Test
  void countingSkipsAsWrongRestoresTheCertificate() {
    assertThat(failureRate(users().skipFailures(0.6), "onSkip=wrong")).isLessThan(0.05);
  }

  @Test
  void theAnytimeIntervalEverMissesInAtMostDeltaOfSessions() {
    Scenario scenario = at(0.3, "rule=budget", "budget=30", "delta=0.3");
    double ever = scenario.simulateWatchingInterval(MONTE_CARLO, 500).intervalMisses().value();
    double atTheEnd = scenario.simulate(MONTE_CARLO, 500).intervalMisses().value();

    assertThat(ever).isGreaterThan(atTheEnd).isLessThanOrEqualTo(0.3);
  }

  @Test
  void sharpNeedsAtMostSixTenthsOfTheQuestions() {
    double confidence = at(0.3).simulate(MONTE_CARLO, 100).questions().value();

    assertThat(at(0.3, "rule=sharp").simulate(MONTE_CARLO, 100).questions().value())
        .isLessThanOrEqualTo(0.6 * confidence);
  }

  @ParameterizedTest
  @CsvSource({
    "fitq, confidence",
    "fitq, robust",
    "static-optimal, confidence",
    "robbins-monro, sharp",
    "chase, sharp"
  })
  void usersAndQueriesFollowDirectionFloorAndCeiling(String query, String rule) {
    Summary summary =
        at(1, "rule=" + rule, "direction=rising", "floor=0.3", "ceiling=0.9", "slope=2")
            .askedBy(QueryRule.parse(query))
            .simulate(MONTE_CARLO, 100);

    assertThat(summary.share(Outcome.CERTIFIED)).isEqualTo(1);
    assertThat(summary.failures().value()).isLessThan(0.1);
    assertThat(summary.questions().value()).isLessThan(250);
  }

  @Test
  void aQueryRuleAsksOnlyTheLevels() {
    Scenario spaced = at(0.3, "rule=budget", "budget=20", "spacing=2");

    assertThat(spaced.askedBy(QueryRule.parse("static:1.4")).simulate(MONTE_CARLO, 100))
        .isEqualTo(spaced.askedBy(QueryRule.parse("static:2")).simulate(MONTE_CARLO, 100));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ignore", "wrong"})
  void skipsCountTowardsMaxSkips(String onSkip) {
    Settings settings = settings("maxSkips=3", "onSkip=" + onSkip);
    Scenario scenario =
        new Scenario(
            settings, null, new QueryRule.Fitq(), Span.at(0), users().skipFailures(0.9).build());

    assertThat(scenario.simulate(MONTE_CARLO, 20).share(Outcome.MAX_SKIPS)).isEqualTo(1);
  }

  @Test
  void lapsesOnOneSideBreakRobustAndCoinTossesDoNot() {
    String[] robust = {"rule=robust", "range=-8,8"};

    assertThat(failureRate(users().lapse(0.3), robust)).isLessThan(0.05);
    assertThat(failureRate(users().lapse(0.3).lapseYes(0), robust)).isGreaterThan(0.15);
  }

  @Test
  void repeatedAnswersAreNoNewEvidence() {
    assertThat(failureRate(users(), "spacing=1")).isLessThan(0.05);
    assertThat(failureRate(users().repeatsAnswers(true), "spacing=1")).isGreaterThan(0.1);
  }

  @Test
  void theGumbelCurveMeetsTheLogisticOneAtItsCentreAndLeansToNo() {
    ResponseCurve gumbel = TrueCurves.named("gumbel");

    assertThat(gumbel.probability(0)).isEqualTo(0.5);
    assertThat(gumbel.derivative(0)).isCloseTo(0.25, within(1e-6));
    assertThat(gumbel.probability(2) + gumbel.probability(-2)).isLessThan(0.95);
  }

  @Test
  void anEndlessSessionIsClosedAtMaxQuestions() {
    Summary summary = at(0, "rule=track", "maxQuestions=30").simulate(MONTE_CARLO, 20);

    assertThat(summary.outcomes()).containsOnlyKeys(Outcome.CLOSED);
    assertThat(summary.questions().value()).isEqualTo(30);
  }

  private static Behaviour.Builder users() {
    return Behaviour.builder();
  }

  private static double failureRate(Behaviour.Builder users, String... more) {
    Settings settings = settings(more).toBuilder().parse("epsilon", "1").build();
    return new Scenario(settings, null, new QueryRule.Fitq(), Span.at(1), users.build())
        .simulate(MONTE_CARLO, 200)
        .failures()
        .value();
  }

  private static Scenario at(double theta, String... pairs) {
    return Scenario.faithful(settings(pairs), null, Span.at(theta));
  }

  private static Settings settings(String... pairs) {
    return Pairs.trait(pairs).build();
  }
}
