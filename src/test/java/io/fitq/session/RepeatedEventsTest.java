package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Refusal.Reason;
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
    given(identified("one more"));
    assertThat(queryAfter(identified("event-0")).responses()).isEqualTo(Limits.REMEMBERED + 2);
  }

  @Test
  void anEventIdIsRememberedIntoTheNextSession() {
    Event opening = echoing(START, null, null, "opening");
    given(opening, identified("answer"), CLOSE);
    assertRefused(opening, Reason.DUPLICATE);
    given(START);
    assertRefused(identified("answer"), Reason.DUPLICATE);
  }

  private static Event identified(String eventId) {
    return echoing(shown(0, true), null, null, eventId);
  }
}
