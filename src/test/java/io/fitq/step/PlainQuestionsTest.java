package io.fitq.step;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.Range;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings that describe the user's own scale, and defaults that follow it. */
class PlainQuestionsTest extends StepScenario {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp", "robust", "budget budget=600"})
  void aRisingCurveWithAFloorIsFoundInTheUsersUnits(String rule) {
    Settings settings =
        settings(
            "direction=rising floor=0.5 ceiling=0.98 slope=20 range=0,1 initialEstimate=0.7"
                + " epsilon=0.05 delta=0.001 rule="
                + rule);

    Estimate result = finish(settings, x -> 0.5 + 0.48 / (1 + Math.exp(20 * (0.4 - x))));

    assertThat(result.outcome().ranOut()).isFalse();
    assertThat(result.estimate()).isCloseTo(0.4, within(0.05));
  }

  @Test
  void aLopsidedCurveRisesAsItIsWritten() {
    Settings settings = settings("model=gumbel direction=rising rule=budget budget=3000");

    Estimate result = finish(settings, x -> Fixtures.GUMBEL.probability(x - 1));

    assertThat(result.estimate()).isCloseTo(1, within(0.1));
  }

  @Test
  void underRisingASkipThatCountsIsStillANo() {
    trait = settings("direction=rising onSkip=wrong");
    given(START);

    assertThat(queryAfter(SKIP).difficulty()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"confidence", "robust", "classify cut=0.33"})
  void onlyLevelsAreAsked(String rule) {
    Learner learner = Learner.start(settings("range=-3.9,4.05 spacing=0.1 rule=" + rule), 1);
    while (learner.isOpen()) {
      double asked = learner.query().difficulty();
      assertThat(Double.toString(asked)).matches("-?[0-4]\\.\\d");
      learner.respond(random.nextDouble() < 1 / (1 + Math.exp(asked - 1.5)));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onOutOfRangeStopsAsSoonAsTheIntervalHasLeftTheRange(boolean yes) {
    Learner watched = Learner.start(settings("onOutOfRange=stop"));
    Learner plain = Learner.start(Pairs.PAPER);
    while (!isOutside(plain.checkpoint())) {
      watched.respond(yes);
      plain.respond(yes);
    }

    assertThat(watched.result().outcome()).isEqualTo(Outcome.OUT_OF_RANGE);
    assertThat(watched.result().responses()).isEqualTo(14);
    assertThat(watched.result().lower()).isEqualTo(plain.checkpoint().lower());
  }

  @Test
  void onlyASetLimitEndsSkipsThatAreIgnored() {
    trait = settings("onSkip=ignore");
    given(START);
    IntStream.range(0, 20_000).forEach(skip -> when(SKIP));
    assertThat(resultAfter(CLOSE).skips()).isEqualTo(20_000);

    trait = settings("maxSkips=2");
    given(START, SKIP, YES);
    assertThat(resultAfter(SKIP).outcome()).isEqualTo(Outcome.MAX_SKIPS);
  }

  @Test
  void aBudgetInCentsHasAnInterval() {
    Settings settings = settings("rule=budget budget=200 slope=0.002 range=0,5000");

    Estimate result = finish(settings, x -> 1 / (1 + Math.exp(0.002 * (x - 2000))));

    assertThat(result.epsilon()).isEqualTo(190);
    assertThat(result.lower()).isBetween(1600.0, 2000.0);
    assertThat(result.upper()).isBetween(2000.0, 2400.0);
    assertThat(settings("rule=budget budget=200").get(Setting.EPSILON)).isEqualTo(0.5);
  }

  @Test
  void anUnsetRangeFollowsACatalogThatLiesElsewhere() {
    Catalog scores = scores(20);

    Learner learner = Learner.start(settings("epsilon=5"), scores, 1);
    assertThat(learner.query().difficulty()).isCloseTo(50, within(0.2));
    while (learner.isOpen()) {
      double gap = 0.15 * (55 - learner.query().difficulty());
      learner.respond(random.nextDouble() < 1 / (1 + Math.exp(-gap)));
    }

    assertThat(learner.result().certified()).isTrue();
    assertThat(learner.result().responses()).isLessThan(120);
    assertThat(settings("range=-4,4").following(scores).get(Setting.RANGE))
        .isEqualTo(new Range(-4, 4));
    assertThat(trait.following(Fixtures.catalog(50, 2, random))).isSameAs(trait);
  }

  @Test
  void aPriorFollowsTheCatalogEvenIfTheRangeIsSet() {
    Settings followed = settings("rule=track range=0,100").following(scores(20));

    assertThat(followed.get(Setting.INITIAL_ESTIMATE)).isEqualTo(50);
    assertThat(followed.get(Setting.PRIOR_DEVIATION)).as("the items' spread").isEqualTo(22);
  }

  @Test
  void catalogsThatTakeTurnsOrBarelyChangeMakeNoNewSettings() {
    Settings first = trait.following(scores(20));

    assertThat(trait.following(scores(500))).isNotSameAs(first);
    assertThat(trait.following(scores(20.01))).isSameAs(first);
  }

  @Test
  void aCatalogsDifficultyEchoedAsAFloatMeansThePendingItem() {
    trait = settings("catalog=true");
    catalog = Fixtures.catalog(50, 2, random);
    Query first = queryAfter(START);

    queryAfter(shown((float) first.difficulty(), true));

    assertRefused(shown(first.itemId(), true), Refusal.Reason.DUPLICATE);
  }

  private static Catalog scores(double lowest) {
    return Catalog.of(
        IntStream.range(0, 600)
            .mapToObj(i -> new CatalogItem("t" + i, Item.of(0.15, lowest + i / 10.0), null))
            .toList());
  }

  private static boolean isOutside(Checkpoint now) {
    return (now.lower() != null && now.lower() >= 4) || (now.upper() != null && now.upper() <= -4);
  }

  private Estimate finish(Settings settings, DoubleUnaryOperator chanceOfYes) {
    Learner learner = Learner.start(settings, 1);
    while (learner.isOpen()) {
      learner.respond(
          random.nextDouble() < chanceOfYes.applyAsDouble(learner.query().difficulty()));
    }
    return learner.result();
  }
}
