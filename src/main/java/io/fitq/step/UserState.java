package io.fitq.step;

import io.fitq.session.Profile;
import io.fitq.user.AnswerLog;
import org.jspecify.annotations.Nullable;

/**
 * All that the step knows of one user on one trait. Each part may outlive the others.
 *
 * @param session the latest, open or ended
 * @param unanswered those of its queries that have had no answer
 * @param answers the responses behind the profile
 */
public record UserState(
    @Nullable Session session,
    Unanswered unanswered,
    @Nullable Profile profile,
    AnswerLog answers,
    EventIds eventIds) {
  public static final UserState NONE =
      new UserState(null, Unanswered.NONE, null, AnswerLog.EMPTY, EventIds.NONE);

  /** Returns the state of a user of whom only a session, a profile or both are known. */
  public static UserState of(@Nullable Session session, @Nullable Profile profile) {
    return new UserState(session, Unanswered.of(session), profile, AnswerLog.EMPTY, EventIds.NONE);
  }

  public UserState withSession(@Nullable Session other) {
    return new UserState(other, unanswered, profile, answers, eventIds);
  }

  public UserState withProfile(@Nullable Profile other, AnswerLog itsAnswers) {
    return new UserState(session, unanswered, other, itsAnswers, eventIds);
  }

  public UserState withEventIds(EventIds other) {
    return new UserState(session, unanswered, profile, answers, other);
  }
}
