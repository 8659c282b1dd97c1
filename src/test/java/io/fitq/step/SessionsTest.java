package io.fitq.step;

import static io.fitq.session.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Outcome;
import io.fitq.model.ResponseCurve;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import io.fitq.support.Pairs;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How sessions open, go on and end. */
class SessionsTest extends StepScenario {
  @Test
  void startYieldsTheFirstQuery() {
    assertThat(queryAfter(START))
        .isEqualTo(
            new Query(
                "ada", "default", new UUID(0, 1), 1, 0, null, 0, 0.0, null, 0, null, null, false));
  }

  @Test
  void startOnAnOpenSessionRepeatsThePendingQueryAndChangesNothing() {
    given(START, YES);
    Query third = queryAfter(NO);
    Session before = stored;
    assertThat(queryAfter(start(new Overrides(0.1, null, null, 2.0)))).isEqualTo(third);
    assertThat(third.step()).isEqualTo(3);
    assertThat(stored).isSameAs(before);
  }

  @Test
  void onlyAResponseThatNamesWhatWasShownAndEchoesNothingOpensASession() {
    for (Event event :
        List.of(
            YES,
            SKIP,
            CLOSE,
            echoing(shown(1, true), null, 1, null),
            echoing(shown(1, true), new UUID(0, 1), null, null))) {
      assertRefused(event, Reason.NO_SESSION);
    }
    assertThat(queryAfter(shown(1, true)))
        .extracting(Query::step, Query::responses)
        .containsExactly(2, 1);
  }

  @Test
  void whatWasShownCountsAndNotWhatWasAsked() {
    trait = settings("initialEstimate=0.4");
    assertThat(queryAfter(START).difficulty()).isEqualTo(0.4);
    given(shown(1.0, true));
    assertThat(queryAfter(shown(3.0, false)).estimate()).isCloseTo(2.0, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"edge", "ramp"})
  void wrongAnswersInARowNeverMakeQueriesHarder(String opening) {
    trait = settings("opening=" + opening);
    double previous = queryAfter(START).difficulty();
    for (int i = 0; i < 10; i++) {
      Query query = queryAfter(NO);
      assertThat(query.difficulty()).isBetween(-4.0, previous);
      assertThat(query.estimate()).isNull();
      previous = query.difficulty();
    }
    assertThat(resultAfter(CLOSE).estimate()).isNull();
  }

  @Test
  void theRampDoublesItsStepsUpToTheEdge() {
    trait = settings("opening=ramp slope=2");
    assertThat(
            Stream.of(START, YES, YES, YES, YES, YES).map(event -> queryAfter(event).difficulty()))
        .containsExactly(0.0, 0.25, 0.75, 1.75, 3.75, 4.0);
  }

  @Test
  void afterTheEndOnlyStartOpensANewSession() {
    given(START);
    UUID first = resultAfter(CLOSE).sessionId();
    List.of(YES, shown(1, true), SKIP, CLOSE)
        .forEach(event -> assertRefused(event, Reason.SESSION_ENDED));
    assertThat(queryAfter(START).sessionId()).isNotEqualTo(first);
  }

  @Test
  void afterEndRestartLetsAResponseOpenANewSession() {
    trait = settings("afterEnd=restart");
    given(START, YES, NO);
    UUID first = resultAfter(CLOSE).sessionId();
    assertRefused(YES, Reason.SESSION_ENDED);
    assertRefused(echoing(shown(1, true), first, 3, null), Reason.SESSION_ENDED);
    Query query = queryAfter(shown(1, true));
    assertThat(query.sessionId()).isNotEqualTo(first);
    assertThat(query.responses()).isEqualTo(1);
  }

  @Test
  void aSkipYieldsANewQueryAndCountsNothing() {
    given(START);
    assertThat(queryAfter(SKIP)).extracting(Query::step, Query::responses).containsExactly(2, 0);
    assertThat(resultAfter(CLOSE).skips()).isEqualTo(1);
  }

  @Test
  void onSkipWrongCountsASkipAsANo() {
    trait = settings("onSkip=wrong");
    given(START);
    assertThat(queryAfter(SKIP))
        .extracting(Query::difficulty, Query::responses)
        .containsExactly(-4.0, 1);
    assertThat(resultAfter(CLOSE).skips()).isEqualTo(1);
  }

  @Test
  void closeEndsWithTheAnytimeInterval() {
    given(START);
    for (int i = 0; i < 20; i++) {
      given(shown(1, true), shown(1, false));
    }
    Checkpoint look = ((Session.Open) stored).checkpoint();
    now = 5000;
    Estimate result = resultAfter(CLOSE);
    assertThat(result.outcome()).isEqualTo(Outcome.CLOSED);
    assertThat(result.certified()).isFalse();
    assertThat(result.lower()).isCloseTo(look.lower(), within(1e-9)).isLessThan(0.5);
    assertThat(result.upper()).isCloseTo(2 - look.lower(), within(1e-9));
    assertThat(result.startedAt()).isEqualTo(Instant.ofEpochMilli(1000));
    assertThat(result.endedAt()).isEqualTo(Instant.ofEpochMilli(5000));
  }

  @Test
  void anIdleSessionExpiresAndItsResultIsKeptForAWhile() {
    trait = settings("idleTimeout=1m resultRetention=1s");
    given(START);
    now = 2000;
    given(YES);
    assertThat(stored.deadline()).isEqualTo(62_000);
    Session.Ended expiry = Sessions.expire((Session.Open) stored, 70_000);
    assertThat(expiry.estimate().outcome()).isEqualTo(Outcome.EXPIRED);
    assertThat(expiry.deadline()).isEqualTo(71_000);
  }

  @Test
  void aSessionKeepsTheSettingsThatItBeganWith() {
    trait = settings("maxQuestions=2");
    given(START, YES);
    trait = null;
    assertThat(resultAfter(NO).outcome()).isEqualTo(Outcome.MAX_QUESTIONS);
    assertThat(assertRefused(START, Reason.UNKNOWN_TRAIT)).contains("default");
  }

  @Test
  void startOverridesTheTraitForOneSession() {
    assertThat(queryAfter(start(new Overrides(0.3, 0.01, 2, 1.5))).difficulty()).isEqualTo(1.5);
    given(YES);
    assertThat(resultAfter(NO))
        .extracting(Estimate::outcome, Estimate::epsilon, Estimate::delta)
        .containsExactly(Outcome.BUDGET_SPENT, 0.3, 0.01);
    given(START);
    assertThat(resultAfter(CLOSE).epsilon()).isEqualTo(0.5);
  }

  @Test
  void aBadOverrideIsRefusedByName() {
    assertThat(
            assertRefused(start(new Overrides(Double.NaN, null, null, null)), Reason.INVALID_FIELD))
        .startsWith("epsilon");
    assertThat(assertRefused(start(new Overrides(null, 1.0, null, null)), Reason.INVALID_FIELD))
        .startsWith("delta");
    assertThat(assertRefused(start(new Overrides(null, null, 0, null)), Reason.INVALID_FIELD))
        .startsWith("budget");
  }

  @Test
  void anEventThatMakesNoSenseCannotBeBuilt() {
    for (double difficulty : new double[] {Double.NaN, 1e308}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> shown(difficulty, true))
          .withMessageStartingWith("difficulty");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Event.of(Event.Type.RESPONSE, "default"))
        .withMessageStartingWith("response");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> echoing(YES, null, 0, null))
        .withMessageStartingWith("step");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shown("é".repeat(129), true))
        .withMessageStartingWith("itemId");
  }

  @Test
  void anItemIdAloneMeansNothingWithoutACatalog() {
    given(START);
    assertThat(assertRefused(shown("q1", true), Reason.UNKNOWN_ITEM)).contains("catalog: true");
  }

  @Test
  void aCurveThatGivesNaNRefusesTheEvent() {
    givenABrokenCurve();
    given(START, YES, NO);
    assertRefused(shown(-100, true), Reason.MODEL_FAILURE);
  }

  @Test
  void aSessionExpiresEvenIfItsCurveGivesNaN() {
    givenABrokenCurve();
    given(shown(-100, true), shown(0, true));
    assertRefused(CLOSE, Reason.MODEL_FAILURE);
    assertThat(Sessions.expire((Session.Open) stored, 70_000).estimate())
        .extracting(Estimate::outcome, Estimate::responses, Estimate::lower)
        .containsExactly(Outcome.EXPIRED, 2, null);
  }

  private void givenABrokenCurve() {
    ResponseCurve broken =
        new ResponseCurve() {
          @Override
          public double probability(double z) {
            return z > 30 && z < 1e6 ? Double.NaN : 1 / (1 + Math.exp(-z));
          }

          @Override
          public String name() {
            return "broken";
          }
        };
    trait = Pairs.trait().curve(broken).build();
  }
}
