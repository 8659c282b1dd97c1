package io.fitq.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.ResponseCurve;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
    assertThat(failureRate(Behaviour.FAITHFUL)).isLessThan(0.05);
    assertThat(failureRate(new Behaviour(ResponseCurve.algebraic(1), 0.2, 0, 0, 0)))
        .isGreaterThan(0.15);
    assertThat(failureRate(new Behaviour(null, 1, 0.8, 0, 0))).isGreaterThan(0.15);
    assertThat(failureRate(new Behaviour(null, 1, 0, 0.06, 0))).isGreaterThan(0.15);
    assertThat(failureRate(new Behaviour(null, 1, 0, 0, 0.6))).isGreaterThan(0.15);
  }

  @Test
  void countingSkipsAsWrongRestoresTheCertificate() {
    assertThat(failureRate(new Behaviour(null, 1, 0, 0, 0.6), "onSkip=wrong")).isLessThan(0.05);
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

  private static double failureRate(Behaviour behaviour, String... more) {
    Settings settings = settings(more).toBuilder().parse("epsilon", "1").build();
    return new Scenario(settings, null, new QueryRule.Fitq(), Span.at(1), behaviour)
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
