package io.fitq.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.literal.LiteralSession;
import io.fitq.literal.LiteralTrait;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.session.Estimate;
import io.fitq.session.Learner;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values from an independent prototype, which the product and the literal copy must both meet. */
class ReferenceValuesTest {
  private static final double[] DIFFICULTIES = {0, 1, 0.5, -0.5, 0.25, 1.5, -1, 0.75};
  private static final int[] RESPONSES = {1, 0, 1, 1, 0, 0, 1, 1};

  @Test
  void largestStakeIsJustBelowTheRootThatKeepsEvidenceMonotone() {
    assertThat(Stake.MAX - Stake.of(Stake.MAX).penalty()).isBetween(0.0, 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, 0, 0.2, 0.183434, 0.0047103",
    "logistic, 0, 0.5, 0.419431, 0.0274716",
    "probit, 0, 0.2, 0.281572, 0.0116816",
    "probit, 0, 0.5, 0.640507, 0.0678179",
    "algebraic-4, 0.508133, 0.2, 0.354394, 0.0180659",
    "algebraic-4, 0.508133, 0.5, 0.685014, 0.0937765"
  })
  void constantsOfACurve(String curve, double offset, double epsilon, double size, double growth) {
    ResponseModel model = ResponseModel.named(curve);
    Stake stake = Stake.best(model, 1, epsilon);
    assertThat(model.bestOffset()).isCloseTo(offset, within(1e-6));
    assertThat(stake.size()).isCloseTo(size, within(1e-6));
    assertThat(stake.growth(model, Item.of(1, 0), model.bestOffset(), epsilon))
        .isCloseTo(growth, within(1e-7));
    assertThat(Stake.best(model, 4, epsilon / 4).size()).isCloseTo(size, within(1e-6));

    LiteralTrait literal =
        new LiteralTrait(
            Pairs.trait().set(Setting.MODEL, model).set(Setting.EPSILON, epsilon).build());
    assertThat(literal.bestOffset()).isCloseTo(offset, within(1e-6));
    assertThat(literal.stake()).isCloseTo(size, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, 0.896697, 0.181653",
    "probit, 0.730942, 0.412930",
    "algebraic-4, 0.681733, 0.605817"
  })
  void estimateAndStatisticOfATrace(String curve, double estimate, double statistic) {
    Settings settings = Pairs.trait().parse("model", curve).build();
    Learner learner = Learner.start(settings);
    LiteralSession literal = new LiteralTrait(settings).start();
    for (int i = 0; i < RESPONSES.length; i++) {
      learner.respond(DIFFICULTIES[i], RESPONSES[i] == 1);
      literal.respond(DIFFICULTIES[i], RESPONSES[i] == 1);
    }
    Estimate result = learner.close();
    assertThat(result.estimate()).isCloseTo(estimate, within(1e-6));
    assertThat(result.statistic()).isCloseTo(statistic, within(1e-6));
    assertThat(literal.estimate()).isCloseTo(estimate, within(1e-6));
    assertThat(literal.statistic()).isCloseTo(statistic, within(1e-6));
  }

  @Test
  void aVeryEasyItemHasTheStakeOfItsMirrorImage() {
    ResponseModel probit = ResponseModel.named("probit");
    double hard = Stake.best(probit, Item.of(2, 5), 0, 0.5).size();
    assertThat(hard).isBetween(1.25, Stake.MAX);
    assertThat(Stake.best(probit, Item.of(2, -5), 0, 0.5).size()).isCloseTo(hard, within(1e-12));
  }

  @Test
  void personFitOfTwoResponsesMatchesItsClosedForm() {
    // At θ̂ = 0 each response has chance e^∓1 / (1 + e^∓1), so lz is −√(2e) or √(2/e).
    assertThat(personFit(true)).isCloseTo(-Math.sqrt(2 * Math.E), within(1e-9));
    assertThat(personFit(false)).isCloseTo(Math.sqrt(2 / Math.E), within(1e-9));
  }

  private static double personFit(boolean passesOnlyTheHardOne) {
    Learner learner = Learner.start(Pairs.PAPER);
    learner.respond(1, passesOnlyTheHardOne);
    learner.respond(-1, !passesOnlyTheHardOne);
    return learner.close().personFit();
  }
}
