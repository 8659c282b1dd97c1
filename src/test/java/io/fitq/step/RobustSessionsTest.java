package io.fitq.step;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.inference.Outcome;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RobustSessionsTest extends StepScenario {

  @BeforeEach
  void useRobust() {
    trait = settings("rule=robust");
  }

  @Test
  void noDrawCanBeDodged() {
    trait = settings("rule=robust onSkip=ignore");
    given(START, YES, NO);
    double drawn = queryAfter(START).difficulty();

    assertThat(assertRefused(shown(drawn + 1e-5, true), Reason.WRONG_DIFFICULTY))
        .contains(Double.toString(drawn), "spacing");
    Query again = queryAfter(SKIP);
    assertThat(again.difficulty()).isEqualTo(drawn);
    assertThat(again.step()).isEqualTo(4);
    assertThat(queryAfter(shown((float) drawn, true)).responses()).isEqualTo(3);
  }

  @Test
  void aFloatThatIsCoarserThanTheMarginIsAnotherDifficulty() {
    trait = settings("rule=robust range=1e8,100000008 initialEstimate=100000004");
    double drawn = queryAfter(START).difficulty();

    assertRefused(shown((float) drawn, true), Reason.WRONG_DIFFICULTY);
  }

  /** The first user is a person who tries the page with a firm limit in mind. */
  @ParameterizedTest
  @CsvSource({"100", "0.3", "0.15"})
  void progressFollowsTheShareOfTheSessionThatIsOver(double slope) {
    trait = settings("rule=robust range=0,100 spacing=1 epsilon=5 initialEstimate=50 slope=0.3");
    SplittableRandom random = new SplittableRandom(1);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 40; seed++) {
      double limit = random.nextDouble(20, 80);
      Learner learner = Learner.start(trait, seed);
      List<Double> shown = new ArrayList<>();
      while (learner.isOpen()) {
        shown.add(learner.query().progress());
        double odds = Math.exp(slope * (learner.query().difficulty() - limit));
        learner.respond(random.nextDouble() < 1 / (1 + odds));
      }
      assertThat(shown).allMatch(progress -> progress < 1);
      for (int i = 0; i < shown.size(); i++) {
        errors.accept(Math.abs(shown.get(i) - (double) i / shown.size()));
      }
    }
    assertThat(errors.getAverage()).isLessThan(0.15);
  }

  @Test
  void aResponseCannotOpenASession() {
    assertThat(assertRefused(shown(0.5, true), Reason.NO_SESSION)).contains("draw");
  }

  @Test
  void aCatalogIsRefusedWithTheReason() {
    assertThatThrownBy(
            () -> Learner.start(trait, Fixtures.catalog(5, 2, new SplittableRandom(1)), 1))
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining("must draw its own questions");
  }

  @Test
  void anOverrideThatTheRangeCannotServeIsRejected() {
    assertThat(assertRefused(start(new Overrides(3.0, null, null, null)), Reason.INVALID_FIELD))
        .contains("range", "epsilon");
  }

  @Test
  void twoSessionsNeverShareTheirDrawsAndASeedRepeatsThem() {
    Set<Double> all = new HashSet<>();
    for (int seed = 0; seed < 50; seed++) {
      all.addAll(questions(Learner.start(trait, seed), 20));
      all.addAll(questions(Learner.start(trait), 20));
    }

    assertThat(all).hasSize(2000);
    assertThat(all).containsAll(questions(Learner.start(trait, 7), 20));
  }

  @Test
  void drawsAreUniformOnTheWindow() {
    int[] tenths = new int[10];
    for (int seed = 0; seed < 5000; seed++) {
      tenths[(int) ((Learner.start(trait, seed).query().difficulty() + 2.75) / 0.55)]++;
    }

    assertThat(IntStream.of(tenths)).allMatch(count -> Math.abs(count - 500) < 80);
  }

  @Test
  void aUserWhoAlwaysSaysYesIsOutOfRange() {
    Estimate result = finish(Learner.start(trait, 1), difficulty -> true);

    assertThat(result.outcome()).isEqualTo(Outcome.OUT_OF_RANGE);
    assertThat(result.responses()).isLessThan(60);
    assertThat(result.lower()).isBetween(3.0, 4.0);
    assertThat(result.upper()).isNull();
  }

  @Test
  void ignoredSkipsEndAtMaxQuestionsUnlessALimitIsSet() {
    trait = settings("rule=robust maxQuestions=3 onSkip=ignore");
    given(START, SKIP, SKIP);

    assertThat(resultAfter(SKIP).outcome()).isEqualTo(Outcome.MAX_SKIPS);
  }

  @Test
  void aRangeAThousandTimesAsWideCostsFewQuestions() {
    assertThat(meanQuestions("range=-4000,4000", 2000) - meanQuestions("", 2)).isBetween(0.0, 60.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "slope=1e6 epsilon=2 range=-1e9,1e9",
        "slope=1e-9 epsilon=0.01 delta=1e-100",
        "slope=1e-9 epsilon=5e8 range=-1e9,1e9 initialEstimate=-1e9",
        "slope=1e6 epsilon=1e-6 delta=0.999 initialEstimate=1e9",
        "epsilon=1 spacing=1e-6 range=0,1e9",
        "epsilon=2 spacing=2 floor=0.9999 direction=rising",
        "slope=1e6 ceiling=0.0001"
      })
  void settingsAtTheirLimitsGiveNumbers(String pairs) {
    trait = settings("rule=robust maxQuestions=150 " + pairs);
    SplittableRandom coin = new SplittableRandom(1);
    for (DoublePredicate user :
        List.<DoublePredicate>of(x -> true, x -> false, x -> x < 1, x -> coin.nextBoolean())) {
      Learner learner = Learner.start(trait, 1);
      while (learner.isOpen()) {
        Query query = learner.query();
        assertThat(trait.get(Setting.RANGE).clamp(query.difficulty()))
            .isEqualTo(query.difficulty());
        assertThat(query.progress()).isBetween(0.0, 1.0);
        learner.respond(user.test(query.difficulty()));
      }
      assertThat(learner.result().estimate()).isFinite();
    }
  }

  private static double meanQuestions(String pairs, double reach) {
    Settings settings = settings("rule=robust " + pairs);
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, 100)
        .map(
            seed -> {
              double theta = random.nextDouble(-reach, reach);
              return finish(
                      Learner.start(settings, seed),
                      x -> Fixtures.answer(settings, theta, x, random))
                  .responses();
            })
        .average()
        .orElseThrow();
  }

  private static Estimate finish(Learner learner, DoublePredicate user) {
    while (learner.isOpen()) {
      learner.respond(user.test(learner.query().difficulty()));
    }
    return learner.result();
  }

  private static List<Double> questions(Learner learner, int count) {
    List<Double> asked = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      asked.add(learner.query().difficulty());
      learner.respond(i % 2 == 0);
    }
    return asked;
  }
}
