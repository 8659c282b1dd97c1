package io.fitq.step;

import io.fitq.session.OnSkip;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.user.Answer;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/**
 * A response or a skip, once it is known what the user saw.
 *
 * @param pending the query that was waiting; null if the event opens its session
 */
public record Response(Event event, Question question, Answer answer, @Nullable Question pending) {
  /** Returns a response that no query was waiting for. */
  public static Response unasked(Event event, Question question) {
    return new Response(event, question, event.answer(), null);
  }

  /** Returns what an event says to a question. Throws {@link Refused} if the two do not suit. */
  static Response of(
      Question shown, SessionHeader header, Event event, @Nullable Question pending) {
    boolean silent =
        event.type() == Event.Type.SKIP
            && (header.settings().get(Setting.ON_SKIP) != OnSkip.WRONG || shown.versus() != null);
    // The session's rule and its pending query may be older than the trait's settings.
    String problem = Admission.ofAnswer(event, shown, pending, header.settings());
    if (problem != null) {
      throw new Refused(Reason.INVALID_FIELD, problem);
    }
    return new Response(event, shown, silent ? Answer.None.SKIPPED : event.answer(), pending);
  }

  boolean wasAsked() {
    return question.withoutLoadings().equals(pending);
  }

  /** Says whether it was a skip, though {@code onSkip} may have given it an answer. */
  boolean wasSkipped() {
    return event.type() == Event.Type.SKIP;
  }

  /** An id that the trait has no use for still shows that a question is repeated. */
  @Nullable String itemId() {
    String key = question.key();
    return key != null && !key.isEmpty() ? key : event.itemId();
  }
}
