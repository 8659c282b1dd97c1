package io.fitq.step;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.ResponseCurve;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import io.fitq.support.Pairs;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Profiles across sessions, and rule track. */
class ProfileSessionsTest extends StepScenario {
  private static final String STANDARD_PRIOR = " initialEstimate=0 priorDeviation=1";
  private static final long DAY = Duration.ofDays(1).toMillis();

  @BeforeEach
  void useTrack() {
    trait = settings("rule=track" + STANDARD_PRIOR);
    now = 1_800_000_000_000L;
  }

  @Test
  void threeYesesGiveAnEstimateAndPredictions() {
    given(shown(0.0, true), shown(0.0, true));
    Query query = queryAfter(shown(0.0, true));
    UserModel forecast = UserModel.of(trait, profile, now);

    assertThat(query.estimate()).isEqualTo(profile.estimate()).isBetween(0.5, 1.5);
    assertThat(query.standardError()).isEqualTo(profile.deviation());
    assertThat(query.responses()).isEqualTo(3);
    assertThat(forecast.chance(Question.plain(trait, -1)))
        .isGreaterThan(forecast.chance(Question.plain(trait, 2)) + 0.3);
  }

  @Test
  void aLogisticUpdateIsTheUsualShortcut() {
    trait = settings("rule=track slope=2 priorDeviation=1.5 initialEstimate=1");
    given(shown(0.5, false));

    double k = 1 / Math.sqrt(1 + Math.PI * 4 * 2.25 / 8);
    double p = 1 / (1 + Math.exp(-k * 2 * 0.5));
    assertThat(profile.estimate()).isCloseTo(1 - 2.25 * 2 * k * p, within(1e-12));
    assertThat(Math.pow(profile.deviation(), 2))
        .isCloseTo(2.25 - Math.pow(2.25 * 2 * k, 2) * p * (1 - p), within(1e-12));
  }

  @Test
  void onlyCloseEndsItAndTheNextResponseGoesOn() {
    trait = settings("rule=track maxQuestions=2");
    given(START, YES, NO, YES, NO);

    Estimate result = resultAfter(CLOSE);

    assertThat(result.outcome()).isEqualTo(Outcome.CLOSED);
    assertThat(result.estimate()).isEqualTo(profile.estimate());
    assertThat(result.responses()).isEqualTo(4);
    assertThat(result.lower()).isNull();
    assertThat(queryAfter(shown(0.0, true)).responses()).isEqualTo(1);
    assertThat(profile.responses()).isEqualTo(5);
  }

  @Test
  void driftWidensABeliefWithTimeButNeverPastThePrior() {
    trait = settings("rule=track driftPerResponse=0.1 driftPerDay=0.2" + STANDARD_PRIOR);
    given(shown(0.0, true));
    double variance = Math.pow(profile.deviation(), 2);

    assertThat(UserModel.of(trait, profile, now + 2 * DAY).belief().variance())
        .isCloseTo(variance + 0.01 + 0.08, within(1e-12));
    assertThat(UserModel.of(trait, profile, now - 2 * DAY).belief().variance())
        .isCloseTo(variance + 0.01, within(1e-12));
    assertThat(UserModel.of(trait, profile, now + 999 * DAY).belief().variance()).isEqualTo(1);
  }

  @Test
  void timeNeverRunsBackwardsNorAheadOfTheClock() {
    given(at(now - 5 * DAY), at(now - 9 * DAY));
    assertThat(profile.updatedAt().toEpochMilli()).isEqualTo(now - 5 * DAY);

    given(at(now + DAY / 2));
    assertThat(profile.updatedAt().toEpochMilli()).isEqualTo(now);

    assertThat(assertRefused(at(now + 2 * DAY), Reason.INVALID_FIELD)).contains("future");
    assertThat(profile.responses()).isEqualTo(3);
  }

  @Test
  void aTraitWithoutProfilesChecksTheTimeToo() {
    trait = Pairs.PAPER;

    assertThat(assertRefused(at(now + 2 * DAY), Reason.INVALID_FIELD)).contains("future");
  }

  @Test
  void risingLearnsAndPredictsInTheUsersTerms() {
    trait = settings("rule=track direction=rising floor=0.2" + STANDARD_PRIOR);
    given(shown(0.0, false), shown(0.0, false));
    UserModel forecast = UserModel.of(trait, profile, now);

    assertThat(profile.estimate()).isPositive();
    assertThat(forecast.chance(Question.plain(trait, -50))).isCloseTo(0.2, within(1e-6));
    assertThat(forecast.chance(Question.plain(trait, 50))).isCloseTo(1, within(1e-6));
  }

  @Test
  void theLast32ItemsAreNotAskedAgainAndASmallCatalogGoesRound() {
    trait = settings("rule=track catalog=true");
    for (int size : List.of(40, 5)) {
      catalog = Fixtures.catalog(size, 3, new SplittableRandom(1));
      stored = null;
      List<String> asked = new ArrayList<>(List.of(queryAfter(START).itemId()));
      while (asked.size() < 200) {
        asked.add(queryAfter(asked.size() % 2 == 0 ? YES : NO).itemId());
      }

      int run = Math.min(33, size);
      for (int first = 0; first + run <= asked.size(); first++) {
        assertThat(asked.subList(first, first + run)).doesNotHaveDuplicates().doesNotContainNull();
      }
    }
  }

  @Test
  void aSessionStartsAtTheProfileAndAsksThereWhileItHasNoEstimate() {
    given(shown(2.0, true), shown(2.0, true), CLOSE);
    trait = settings("profile=true");

    assertThat(queryAfter(START).difficulty()).isEqualTo(profile.estimate());
    Query next = queryAfter(YES);

    assertThat(next.estimate()).isNull();
    assertThat(next.difficulty()).isEqualTo(profile.estimate());
  }

  @Test
  void aUserIsCertifiedAgainAndAgain() {
    trait = settings("profile=true afterEnd=restart rule=robust epsilon=1");
    SplittableRandom random = new SplittableRandom(1);
    int responses = 0;
    for (double theta : List.of(-1.0, 1.0)) {
      Output output = when(shown(0.0, theta > 0));
      assertThat(((Query) output).responses()).as("an undrawn question is no evidence").isZero();
      while (output instanceof Query query) {
        output = when(Fixtures.answer(trait, theta, query.difficulty(), random) ? YES : NO);
      }

      Estimate result = (Estimate) output;
      responses += 1 + result.responses();
      assertThat(profile.certificate().sessionId()).isEqualTo(result.sessionId());
      assertThat(profile.certificate().estimate()).isCloseTo(theta, within(1.0));
      assertThat(profile.responses()).isEqualTo(responses);
    }
  }

  @Test
  void aRepeatedItemMovesTheProfileAndIsNoEvidence() {
    trait = settings("profile=true catalog=true");
    catalog = Fixtures.catalog(20, 2, new SplittableRandom(1));
    given(shown("item-1", true));

    Query next = queryAfter(shown("item-1", true));

    assertThat(next.responses()).isEqualTo(1);
    assertThat(next.step()).isEqualTo(3);
    assertThat(profile.responses()).isEqualTo(2);
  }

  @Test
  void aLateAnswerToAnEndlessSessionCountsOnce() {
    Query query = queryAfter(START);
    stored = Sessions.expire((Session.Open) stored, now);
    Event late = echoing(shown(query.difficulty(), true), query.sessionId(), query.step(), null);

    given(late);

    assertRefused(late, Reason.DUPLICATE);
    assertThat(profile.responses()).isEqualTo(1);
  }

  @Test
  void aSmallCatalogGoesRoundWhateverIsExcluded() {
    trait = settings("rule=track catalog=true");
    catalog = Fixtures.catalog(3, 2, new SplittableRandom(1));
    given(START);

    for (int i = 0; i < 10; i++) {
      assertThat(queryAfter(YES.withShortlist(null, List.of("item-0"))).itemId())
          .isIn("item-1", "item-2");
    }
  }

  @Test
  void anEndlessSessionKeepsItsCatalogWhenTheTraitDropsIt() {
    trait = settings("rule=track catalog=true");
    catalog = Fixtures.catalog(3, 2, new SplittableRandom(1));
    String asked = queryAfter(START).itemId();
    trait = settings("rule=track");

    assertThat(queryAfter(shown(asked, true)).responses()).isEqualTo(1);
  }

  @Test
  void aProfileThatIsSureAndWrongIsOverruled() {
    trait = settings("profile=true driftPerResponse=0");
    profile = new Profile("ada", "default", -3, 0.01, 9999, Instant.ofEpochMilli(now), null);
    given(START);
    for (int i = 0; i < 13; i++) {
      assertThat(queryAfter(YES).difficulty()).isLessThan(-2.9);
    }

    assertThat(queryAfter(YES).difficulty()).isEqualTo(4);
  }

  @Test
  void aCurveThatThrowsRejectsTheResponseThatWouldOpenASession() {
    ResponseCurve fragile =
        new ResponseCurve() {
          @Override
          public double probability(double z) {
            if (Math.abs(z) > 1e6 && Math.abs(z) < 1e10) {
              throw new IllegalStateException("too far");
            }
            return 1 / (1 + Math.exp(-z));
          }

          @Override
          public String name() {
            return "fragile";
          }
        };
    trait = trait.toBuilder().curve(fragile).build();

    assertThat(assertRefused(shown(1e8, true), Reason.MODEL_FAILURE)).contains("too far");
  }

  private static Event at(long time) {
    return shown(0.0, true).withAnsweredAt(time);
  }
}
