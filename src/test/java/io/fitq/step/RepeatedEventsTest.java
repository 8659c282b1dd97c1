package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Fixtures;
import io.fitq.session.Learner;
import io.fitq.session.Limits;
import io.fitq.session.Query;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.state.Snapshots;
import io.fitq.user.DigestLog;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Repeats and late answers are never counted. */
class RepeatedEventsTest extends StepScenario {
  @Test
  void theSameStepCountsOnce() {
    Event answer = echoing(YES, queryAfter(START).sessionId(), 1, null);
    given(answer);
    assertRefused(answer, Reason.DUPLICATE);
  }

  @Test
  void theRepeatOfTheLastAnswerIsADuplicateToo() {
    trait = Fixtures.settings("rule=budget budget=1 afterEnd=restart");
    Event answer = echoing(shown(0, true), null, 1, null);
    given(START, answer);
    assertRefused(answer, Reason.DUPLICATE);
  }

  @Test
  void aStepThatHasNotBeenAskedIsRefused() {
    given(START);
    assertRefused(echoing(YES, null, 2, null), Reason.WRONG_STEP);
  }

  @Test
  void theIdOfAnEarlierSessionLeavesTheNewOneUntouched() {
    UUID earlier = queryAfter(START).sessionId();
    given(CLOSE, START);
    assertRefused(echoing(YES, earlier, 1, null), Reason.WRONG_SESSION);
    assertRefused(echoing(CLOSE, earlier, null, null), Reason.WRONG_SESSION);
  }

  @Test
  void aBatchAsLongAsTheMemoryCountsOnce() {
    trait = Fixtures.settings("rule=track");
    for (int i = 0; i < Limits.REMEMBERED; i++) {
      given(identified("event-" + i));
    }
    for (int i = 0; i < Limits.REMEMBERED; i += 61) {
      assertRefused(identified("event-" + i), Reason.DUPLICATE);
    }
    for (int i = 0; i <= 17 * DigestLog.PAGE_ENTRIES; i++) {
      given(identified("more-" + i));
    }
    assertThat(when(identified("event-0"))).isInstanceOf(Query.class);
  }

  @Test
  void anEventIdIsRememberedIntoTheNextSession() {
    Event opening = echoing(START, null, null, "opening");
    given(opening, identified("answer"), CLOSE);
    assertRefused(opening, Reason.DUPLICATE);
    given(START);
    assertRefused(identified("answer"), Reason.DUPLICATE);
  }

  @Test
  void underTrackTheQueryOfAnotherTabCountsOnce() {
    trait = Fixtures.settings("rule=track catalog=true");
    Query first = twoTabs();

    given(answerTo(first));

    assertThat(profile.responses()).isEqualTo(1);
    assertRefused(answerTo(first), Reason.DUPLICATE);
  }

  @Test
  void underTrackAQueryCountsOnceAlsoInALaterSession() {
    trait = Fixtures.settings("rule=track catalog=true");
    Query first = twoTabs();
    Query second = ((Session.Open) stored).query();
    given(CLOSE, answerTo(second), answerTo(first));

    assertThat(profile.responses()).isEqualTo(2);
    assertRefused(answerTo(first), Reason.DUPLICATE);
    assertRefused(answerTo(second), Reason.DUPLICATE);
  }

  @Test
  void aResponseToSomethingElseDoesNotAnswerTheQuery() {
    trait = Fixtures.settings("rule=track catalog=true");
    twoTabs();
    Query pending = ((Session.Open) stored).query();

    given(shown("item-9", true), answerTo(pending));

    assertThat(profile.responses()).isEqualTo(2);
  }

  @Test
  void whatNeverCountedIsNoDuplicate() {
    trait = Fixtures.settings("rule=budget budget=9 catalog=true onSkip=ignore");
    Query first = twoTabs();
    assertRefused(answerTo(first), Reason.WRONG_STEP);

    given(SKIP);
    assertRefused(shown("item-2", true), Reason.ITEM_SKIPPED);
  }

  @Test
  void theAnswerToASkippedQueryIsNoDuplicate() {
    Query first = queryAfter(START);
    Event skip = echoing(SKIP, first.sessionId(), 1, null);
    given(skip);

    assertRefused(echoing(YES, first.sessionId(), 1, null), Reason.WRONG_STEP);
    assertRefused(skip, Reason.DUPLICATE);
  }

  @Test
  void underTrackTheAnswerToASkippedQueryCountsOnce() {
    trait = Fixtures.settings("rule=track catalog=true");
    twoTabs();
    Query skipped = ((Session.Open) stored).query();

    given(SKIP, answerTo(skipped));

    assertRefused(answerTo(skipped), Reason.DUPLICATE);
    assertThat(profile.responses()).isEqualTo(1);
  }

  @Test
  void underTrackLateAnswersNeedNoStep() {
    trait = Fixtures.settings("rule=track catalog=true");
    UUID session = twoTabs().sessionId();
    Event second = echoing(shown("item-2", true), session, null, null);

    given(CLOSE, echoing(shown("item-1", true), session, null, null), second);

    assertRefused(second, Reason.DUPLICATE);
  }

  @Test
  void theRetryOfALastAnswerOpensNoSession() {
    trait = Fixtures.settings("rule=budget budget=1 profile=true");
    Query only = queryAfter(START);
    Event answer = echoing(shown(only.difficulty(), true), only.sessionId(), null, null);
    given(answer);

    assertRefused(answer, Reason.SESSION_ENDED);
  }

  @Test
  void aQueryTooOldToTellNeitherCountsNorIsADuplicate() {
    trait = Fixtures.settings("rule=track catalog=true");
    Query first = twoTabs();
    for (int step = 0; step < Unanswered.AGES; step++) {
      given(YES);
    }

    assertThat(assertRefused(answerTo(first), Reason.WRONG_STEP)).contains("too old");
  }

  @Test
  void aLearnerMakesACallOnceAlsoAfterItWasSaved() {
    Learner learner = Learner.start(Settings.defaults());
    assertThat(learner.once("e1", () -> learner.respond(true))).isTrue();

    Learner restored = Snapshots.restoreLearner(Snapshots.save(learner));

    assertThat(restored.once("e1", () -> restored.respond(true))).isFalse();
    assertThat(restored.query().responses()).isEqualTo(1);
  }

  /** Returns the query of the first of two STARTs with a shortlist. */
  private Query twoTabs() {
    catalog = Fixtures.catalog(10, 2, new SplittableRandom(1));
    Query first = queryAfter(START.withShortlist(List.of("item-1"), null));
    given(START.withShortlist(List.of("item-2"), null));
    return first;
  }

  private static Event answerTo(Query query) {
    return echoing(shown(query.itemId(), true), query.sessionId(), query.step(), null);
  }

  private static Event identified(String eventId) {
    return echoing(shown(0, true), null, null, eventId);
  }
}
