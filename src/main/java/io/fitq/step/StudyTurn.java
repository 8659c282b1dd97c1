package io.fitq.step;

import io.fitq.crowd.Bulletin;
import io.fitq.crowd.StudyNews;
import io.fitq.inference.Outcome;
import io.fitq.session.Estimate;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import java.util.List;
import java.util.Objects;

/** One event under rule crowd. The study hears of each question, and then once of how it ended. */
public record StudyTurn(UserState user, Event event, StepContext around) {
  /** Returns the news of a session that ends without an answer, if it had a study's question. */
  public static List<StudyNews> unanswered(Session.Open open) {
    return open.tally() instanceof OneQuestion asked
        ? List.of(new StudyNews.Answered(asked.ticket(), false))
        : List.of();
  }

  Transition apply(Settings trait) {
    if (!(user.session() instanceof Session.Open open)) {
      return start(trait);
    }
    if (event.type() == Event.Type.START) {
      return new Transition(null, open.query());
    }
    if (isLate(open)) {
      Session.Ended expired = Sessions.expire(open, around.now());
      return new Transition(user.withSession(expired), expired.estimate(), null, unanswered(open));
    }
    OneQuestion asked = (OneQuestion) open.tally();
    Transition turn =
        new Turn(open.header(), open.step(), open.pending(), event, around)
            .apply(user, asked, Profiling.OFF);
    return telling(
        turn, new StudyNews.Answered(asked.ticket(), Boolean.TRUE.equals(event.response())));
  }

  /** By the time at which it was written, since it may have waited in Kafka. */
  private boolean isLate(Session.Open open) {
    long given = Math.max(around.sentAt(), Objects.requireNonNullElse(event.answeredAt(), 0L));
    return Math.min(given, around.now()) > open.deadline();
  }

  private Transition start(Settings trait) {
    Bulletin study = around.study();
    if (study == null) {
      throw new Refused(
          Reason.NO_SESSION,
          "rule crowd needs all users' answers; use the service, CrowdStudy, or fitq score with this"
              + " trait as its --trait");
    }
    if (user.session() instanceof Session.Ended ended
        && study.plan().study().equals(ended.estimate().study())
        && ended.estimate().outcome() != Outcome.STUDY_ENDED) {
      throw new Refused(
          Reason.SESSION_ENDED, "this user's question has ended, and a study asks each user once");
    }
    if (event.type() != Event.Type.START) {
      throw new Refused(
          Reason.NO_SESSION,
          "no question is open; send START, since rule crowd must draw the difficulty");
    }
    if (!event.overrides().isEmpty()) {
      throw new Refused(
          Reason.INVALID_FIELD,
          "under rule crowd, epsilon, delta, budget and initialEstimate are not one user's to set");
    }
    SessionHeader header =
        around.newSession(event.trait(), trait.within(study.terms()), Overrides.NONE);
    OneQuestion asked = new OneQuestion(study.plan().draw(header.uniform(0)));
    if (!study.asks()) {
      Estimate over = asked.result(header, Outcome.STUDY_ENDED, around.now());
      Transition turn = new Transition(user.withSession(Session.Ended.of(header, 0, over)), over);
      // By the time at which it was written, since answers may have waited in Kafka with it.
      long at = Math.max(0, Math.min(around.sentAt(), around.now()));
      return study.findings().outcome() == null
          ? telling(turn, new StudyNews.TurnedAway(at))
          : turn;
    }
    return telling(
        new Turn(header, 0, null, event, around).apply(user, asked, Profiling.OFF),
        new StudyNews.Asked(asked.ticket(), study.terms(), around.now()));
  }

  private static Transition telling(Transition turn, StudyNews news) {
    return new Transition(turn.changed(), turn.output(), null, List.of(news));
  }
}
