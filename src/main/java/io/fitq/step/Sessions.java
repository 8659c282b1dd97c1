package io.fitq.step;

import static io.fitq.step.Transition.refused;

import io.fitq.inference.Outcome;
import io.fitq.session.AfterEnd;
import io.fitq.session.Estimate;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one step that the service, the commands and the library all take. {@link Repeats} says
 * whether an event is new, this class finds or opens its session, and {@link Turn} applies it.
 */
public final class Sessions {
  private Sessions() {}

  /** Applies any event but FORGET, which concerns the store and not one session. */
  public static Transition step(UserState user, Event sent, StepContext around) {
    if (sent.type() == Event.Type.FORGET) {
      throw new IllegalArgumentException("FORGET is for the store to apply");
    }
    Settings today =
        around.traitSettings() == null ? null : around.traitSettings().inUseWith(around.catalog());
    Session.Open open =
        user.session() instanceof Session.Open session && !givesWay(session, sent, user)
            ? session
            : null;
    Settings own = open == null ? today : open.header().settings();
    Settings reader = today != null ? today : own;
    String problem = reader == null ? null : sent.problem(reader, around.now());
    if (problem != null) {
      return refused(Reason.INVALID_FIELD, problem);
    }
    Event event = reader == null ? sent : sent.readBy(reader);
    Refusal repeat = Repeats.check(user, event, today);
    // A START on an open session only repeats the query, so one that is sent again may do so too.
    if (open != null && event.type() == Event.Type.START && !event.hasShortlist()) {
      boolean bringsId = repeat == null && event.eventId() != null;
      return new Transition(
          bringsId ? Repeats.remember(user, event, user, around.now()) : null, open.query());
    }
    if (repeat != null) {
      return new Transition(null, repeat);
    }
    Profiling profiling = profiling(today, own, user, event, around);
    Transition turn;
    try {
      turn =
          own != null && own.isStudy()
              ? new StudyTurn(user, event, around).apply(own)
              : open == null
                  ? open(user, event, today, profiling, around)
                  : goOn(user, open, event, today, profiling, around);
    } catch (Refused e) {
      return new Transition(null, e.refusal());
    } catch (ArithmeticException e) {
      return refused(Reason.MODEL_FAILURE, e.getMessage() + "; check the trait's model");
    }
    UserState after = Repeats.remember(user, event, turn.after(user), around.now());
    return new Transition(after, turn.output(), turn.profile(), turn.news());
  }

  /**
   * Any response opens a session under rule track, so a quiz must be able to take its place. A
   * START that is sent again has the same budget or a known id, and leaves it alone.
   */
  private static boolean givesWay(Session.Open open, Event event, UserState user) {
    Integer budget = event.overrides().budget();
    return budget != null
        && SessionKind.of(open.header().settings()).yieldsToQuiz()
        && !budget.equals(open.header().overrides().budget())
        && Repeats.check(user, event, null) == null;
  }

  /** Ends a session that has been idle for too long, even if its curve fails. */
  public static Session.Ended expire(Session.Open open, long now) {
    Estimate result;
    try {
      result = open.tally().result(open.header(), Outcome.EXPIRED, now);
    } catch (ArithmeticException e) {
      // There is no event to reject, and the same timer would fire again after every restart.
      result =
          Results.withoutEvidence(
              open.header(), open.tally(), Outcome.EXPIRED, Double.NaN, Double.NaN, now);
    }
    return Session.Ended.of(open.header(), open.step(), result);
  }

  /** A profile outlives the sessions that feed it, so it goes by today's settings if it can. */
  private static Profiling profiling(
      @Nullable Settings today,
      @Nullable Settings own,
      UserState user,
      Event event,
      StepContext around) {
    Settings settings =
        today != null && today.keepsProfiles()
            ? today
            : own != null && SessionKind.of(own).needsProfile() ? own : null;
    if (settings == null) {
      return Profiling.OFF;
    }
    long claimed = Objects.requireNonNullElse(event.answeredAt(), around.sentAt());
    // A time in the future would switch the drift off until then.
    return Profiling.of(settings, user.profile(), user.answers(), Math.min(claimed, around.now()));
  }

  private static Transition goOn(
      UserState user,
      Session.Open open,
      Event event,
      @Nullable Settings today,
      Profiling profiling,
      StepContext around) {
    SessionHeader header = open.tally().header(open.header(), today);
    return new Turn(header, open.step(), open.pending(), event, around)
        .apply(user, open.tally(), profiling);
  }

  private static Transition open(
      UserState user,
      Event event,
      @Nullable Settings trait,
      Profiling profiling,
      StepContext around) {
    if (trait == null) {
      throw new Refused(
          Reason.UNKNOWN_TRAIT,
          "trait '"
              + event.trait()
              + "' is not configured; check the spelling, or add it under traits");
    }
    if (event.type() != Event.Type.START) {
      requireOpening(user.session(), event, trait);
      // Read now, so that a failure of the store is not taken for one of the curve.
      profiling.answers().precedents(event.itemId(), 0);
    }
    try {
      SessionHeader header = around.newSession(event.trait(), trait, event.overrides());
      Tally tally = SessionKind.of(trait).start(header, profiling);
      return new Turn(header, event.type() == Event.Type.START ? 0 : 1, null, event, around)
          .apply(user, tally, profiling);
    } catch (InvalidSettingException e) {
      throw new Refused(Reason.INVALID_FIELD, String.valueOf(e.getMessage()));
    } catch (Refused | ArithmeticException e) {
      throw e;
    } catch (RuntimeException e) {
      // In an open session it may be damage, which is for the store to say. Here only a curve
      // fails.
      throw new Refused(
          Reason.MODEL_FAILURE, "the response curve threw " + e + "; check the trait's model");
    }
  }

  /** Throws unless an event that is no START may open a session. */
  private static void requireOpening(@Nullable Session ended, Event event, Settings trait) {
    // A profile learns from a late answer too. It has been checked for a repeat by its sessionId.
    boolean opens =
        event.standsAlone()
            || (trait.keepsProfiles()
                && ended != null
                && event.sessionId() != null
                && event.namesItsQuestion());
    if (ended != null && !(opens && trait.get(Setting.AFTER_END) == AfterEnd.RESTART)) {
      throw new Refused(Reason.SESSION_ENDED, "the session has ended; send START for a new one");
    }
    // Such a response is no evidence there, so only a profile could keep it from being lost.
    if (trait.drawsItsQuestions() && !trait.keepsProfiles()) {
      throw new Refused(
          Reason.NO_SESSION,
          "no session is open; send START, since this trait's rule must draw its own questions."
              + " Rules confidence and track take responses to questions of your own");
    }
    if (!opens) {
      throw new Refused(
          Reason.NO_SESSION,
          "no session is open; send START, or a response that names its difficulty or itemId"
              + " and carries no step or sessionId");
    }
  }
}
