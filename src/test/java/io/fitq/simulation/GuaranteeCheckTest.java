package io.fitq.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.inference.Outcome;
import io.fitq.session.Setting;
import io.fitq.support.Pairs;
import java.util.List;
import org.junit.jupiter.api.Test;

class GuaranteeCheckTest {
  private static final MonteCarlo MONTE_CARLO = new MonteCarlo(1, 2);

  @Test
  void sharpKeepsDeltaForEveryCurveAndPlacement() {
    List<GuaranteeCheck> shortest =
        GuaranteeCheck.sharp().stream()
            .filter(check -> check.scenario().settings().get(Setting.EPSILON) == 1)
            .filter(check -> check.scenario().settings().get(Setting.DELTA) == 0.05)
            .toList();

    assertThat(shortest).hasSize(15).allSatisfy(check -> assertHolds(check, 400));
  }

  @Test
  void everyGuaranteeHoldsOnAThreeParameterCatalog() {
    assertThat(GuaranteeCheck.catalog()).hasSize(4).allSatisfy(check -> assertHolds(check, 200));
  }

  @Test
  void robustKeepsDeltaAndCertifiesEveryoneWithinTheRange() {
    assertThat(RobustChecks.promised())
        .hasSize(25)
        .allSatisfy(
            check -> {
              GuaranteeCheck.Result result = check.run(MONTE_CARLO, 100);
              boolean inRange = check.scenario().abilities().highest() < 4;
              assertThat(result.holds()).as("%s", result).isTrue();
              assertThat(result.summary().share(inRange ? Outcome.CERTIFIED : Outcome.OUT_OF_RANGE))
                  .as("%s", result)
                  .isGreaterThanOrEqualTo(0.95);
            });
  }

  @Test
  void aBrokenGuaranteeIsReported() {
    Behaviour skipping = Behaviour.builder().skipFailures(0.5).build();
    Scenario scenario =
        new Scenario(
            Pairs.trait("onSkip=ignore").build(), null, new QueryRule.Fitq(), Span.at(0), skipping);

    assertThat(new GuaranteeCheck("skipping", scenario).run(MONTE_CARLO, 60).holds()).isFalse();
  }

  private static void assertHolds(GuaranteeCheck check, int runs) {
    GuaranteeCheck.Result result = check.run(MONTE_CARLO, runs);
    assertThat(result.holds()).as("%s", result).isTrue();
    assertThat(result.summary().finished().value()).isEqualTo(1);
  }
}
