package io.fitq.support;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import java.util.UUID;

/** Sessions of one user that are too demanding ever to end. */
public final class OpenSessions {
  public static final String USER = "ann";

  private static final Settings ENDLESS =
      Pairs.trait().set(Setting.EPSILON, 0.005).set(Setting.MAX_QUESTIONS, 1_000_000).build();

  private OpenSessions() {}

  /** Returns a new session, with an id of its own, after this many responses. */
  public static Session.Open after(int responses) {
    StepContext around = new StepContext(USER, ENDLESS, null, 0, UUID::randomUUID);
    Session session =
        Sessions.step(UserState.NONE, Event.of(Event.Type.START, Event.DEFAULT_TRAIT), around)
            .session();
    for (int i = 0; i < responses; i++) {
      Event response = Event.response(Event.DEFAULT_TRAIT, i % 2 == 0, 0.0, null);
      session = Sessions.step(UserState.of(session, null), response, around).session();
    }
    return (Session.Open) session;
  }
}
