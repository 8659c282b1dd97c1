package io.fitq.step;

import io.fitq.inference.Outcome;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/**
 * One event applied to the session to which it belongs: the user's model learns from it, the tally
 * counts it, and the session asks again or ends.
 *
 * @param step the number of the question that the event answers; 0 for a START
 * @param pending null if the event opens the session
 */
record Turn(
    SessionHeader header, int step, @Nullable Question pending, Event event, StepContext around) {
  Transition apply(UserState user, Tally tally, Profiling profiling) {
    if (event.type() == Event.Type.CLOSE) {
      return end(user, tally.result(header, Outcome.CLOSED, around.now()));
    }
    if (event.type() == Event.Type.START) {
      return ask(user, tally, profiling, /* awaited= */ true);
    }
    Response response =
        QuestionSource.of(header, around, profiling).response(header, event, pending);
    Lesson lesson =
        profiling.learn(header.userId(), header.trait(), response).withClue(around.listeners());
    Tally counted = tally.plus(header, lesson);
    Estimate result = counted.conclusion(header, response, around.now());
    Transition next =
        result == null
            ? ask(user, counted, lesson.after(), response.wasAsked())
            : end(user, result);
    UserState after = lesson.after().into(next.after(user), next.output());
    return new Transition(
        after,
        next.output(),
        movedProfile(user, after),
        lesson.news(around.listeners(), tally, counted));
  }

  private Transition ask(UserState user, Tally tally, Profiling profiling, boolean awaited) {
    QuestionSource source = QuestionSource.of(header, around, profiling);
    long seed = header.sessionId().getLeastSignificantBits() * 1_000_003 + step;
    Question next =
        Picker.of(source, new Picker.Occasion(header, event, tally, profiling, seed, awaited))
            .pick();
    if (next == null) {
      if (source.listsItems()
          && !event.hasShortlist()
          && SessionKind.of(header.settings()).endsWithCatalog()) {
        return end(user, tally.result(header, Outcome.BANK_EXHAUSTED, around.now()));
      }
      next = Question.plain(header.settings(), tally.difficulty(header, profiling));
    }
    Session.Open open =
        new Session.Open(header, tally, step + 1, next.withoutLoadings(), around.now());
    return new Transition(user.withSession(open), open.query());
  }

  private Transition end(UserState user, Estimate result) {
    return new Transition(user.withSession(Session.Ended.of(header, step, result)), result);
  }

  @SuppressWarnings("ReferenceEquality") // A profile that has not moved is the same object.
  private static @Nullable Profile movedProfile(UserState before, UserState after) {
    return after.profile() == before.profile() ? null : after.profile();
  }
}
