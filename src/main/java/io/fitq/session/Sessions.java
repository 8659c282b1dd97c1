package io.fitq.session;

import static io.fitq.session.Transition.refused;

import io.fitq.inference.Outcome;
import io.fitq.session.Refusal.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The one step that the service, the commands and the library all take. It decides which session an
 * event belongs to and whether it is a repeat; {@link Turn} then applies it.
 */
public final class Sessions {
  private Sessions() {}

  /** Takes the step for a user who has no profile. */
  public static Transition step(@Nullable Session stored, Event event, Surroundings around) {
    return step(stored, null, event, around);
  }

  /** Applies any event but FORGET, which concerns the store and not one session. */
  public static Transition step(
      @Nullable Session stored, @Nullable Profile profile, Event event, Surroundings around) {
    if (event.type() == Event.Type.FORGET) {
      throw new IllegalArgumentException("FORGET is for the store to apply");
    }
    Settings today =
        around.traitSettings() == null ? null : around.traitSettings().inUseWith(around.catalog());
    Session.Open open = stored instanceof Session.Open session ? session : null;
    Settings own = open == null ? today : open.header().settings();
    Extras extras = Extras.NONE;
    if (own != null && (own.readsExtras() || (today != null && today.readsExtras()))) {
      extras = event.extras();
      String problem = extras.problem(today != null ? today : own, around.now());
      if (problem != null) {
        return refused(Reason.INVALID_FIELD, problem);
      }
    }
    if (open != null && event.type() == Event.Type.START && !extras.hasShortlist()) {
      return new Transition(null, open.query());
    }
    Transition misdirected = stored == null ? null : checkEchoes(stored, event);
    if (misdirected != null) {
      return misdirected;
    }
    Profiling profiling = profiling(today, own, profile, extras, around);
    try {
      if (open == null) {
        return open(stored, event, today, extras, profiling, around);
      }
      return new Turn(
              current(open.header(), today),
              open.tally(),
              open.step(),
              open.recentEvents().plus(event.eventId()),
              around.catalog(),
              around.items(),
              extras,
              profiling,
              around.now())
          .apply(event, open.pending());
    } catch (ArithmeticException e) {
      return refused(Reason.MODEL_FAILURE, e.getMessage() + "; check the trait's model");
    } catch (RuntimeException e) {
      // In an open session it may be damage, which is for the store to say. Here only a curve can
      // fail.
      if (open != null) {
        throw e;
      }
      return refused(
          Reason.MODEL_FAILURE, "the response curve threw " + e + "; check the trait's model");
    }
  }

  /** Ends a session that has been idle for too long, even if its curve fails. */
  public static Transition expire(Session.Open open, long now) {
    Turn turn =
        new Turn(
            open.header(),
            open.tally(),
            open.step(),
            open.recentEvents(),
            null,
            null,
            Extras.NONE,
            null,
            now);
    try {
      return turn.end(open.tally(), Outcome.EXPIRED);
    } catch (ArithmeticException e) {
      // There is no event to reject, and the same timer would fire again after every restart.
      return turn.end(Results.withoutNumbers(open.header(), open.tally(), Outcome.EXPIRED, now));
    }
  }

  /** Today's settings say whether profiles are kept, but an endless session cannot do without. */
  private static @Nullable Profiling profiling(
      @Nullable Settings today,
      @Nullable Settings own,
      @Nullable Profile profile,
      Extras extras,
      Surroundings around) {
    Settings settings =
        today != null && today.keepsProfiles()
            ? today
            : own != null && own.isEndless() ? own : null;
    if (settings == null) {
      return null;
    }
    long claimed = extras.answeredAt() != null ? extras.answeredAt() : around.sentAt();
    // A time in the future would switch the drift off until then.
    return new Profiling(settings, profile, Math.min(claimed, around.now()));
  }

  /**
   * A session keeps the settings that it began with, since its evidence rests on them. An endless
   * one has no evidence and would keep them for ever, so it takes up today's while those are
   * endless too, and its pending query still makes sense.
   */
  private static SessionHeader current(SessionHeader header, @Nullable Settings today) {
    return today != null
            && !today.equals(header.traitSettings())
            && today.isEndless()
            && header.settings().isEndless()
            && (today.get(Setting.CATALOG).equals(header.settings().get(Setting.CATALOG))
                || today.learnsItems()
                || header.settings().learnsItems())
        ? SessionHeader.of(
            header.userId(),
            header.trait(),
            header.sessionId(),
            header.startedAt(),
            today,
            header.overrides())
        : header;
  }

  private static @Nullable Transition checkEchoes(Session stored, Event event) {
    if (stored.recentEvents().contains(event.eventId())) {
      return refused(
          Reason.DUPLICATE, "this eventId has been applied; give each new event its own");
    }
    if (event.type() == Event.Type.START) {
      return null;
    }
    if (event.sessionId() != null
        && !event.sessionId().equalsIgnoreCase(stored.sessionId().toString())) {
      return refused(
          Reason.WRONG_SESSION,
          "sessionId is not that of the latest session, "
              + stored.sessionId()
              + "; send START to get its pending query");
    }
    Integer step = event.step();
    if (step == null || event.type() == Event.Type.CLOSE) {
      return null;
    }
    boolean open = stored instanceof Session.Open;
    if (step < stored.step() || (!open && step == stored.step() && answeredLastStep(stored))) {
      return refused(Reason.DUPLICATE, "step " + step + " has been answered; nothing to resend");
    }
    if (open && step > stored.step()) {
      return refused(
          Reason.WRONG_STEP,
          "step " + step + " has not been asked; the pending query is step " + stored.step());
    }
    return null;
  }

  private static boolean answeredLastStep(Session stored) {
    return stored instanceof Session.Ended ended
        && ended.estimate().outcome() != Outcome.CLOSED
        && ended.estimate().outcome() != Outcome.EXPIRED;
  }

  private static Transition open(
      @Nullable Session ended,
      Event event,
      @Nullable Settings trait,
      Extras extras,
      @Nullable Profiling profiling,
      Surroundings around) {
    if (trait == null) {
      return refused(
          Reason.UNKNOWN_TRAIT,
          "trait '"
              + event.trait()
              + "' is not configured; check the spelling, or add it under traits");
    }
    if (event.type() != Event.Type.START) {
      boolean restarts = trait.get(Setting.AFTER_END) == AfterEnd.RESTART || trait.isEndless();
      // An endless session's query may be answered late. Its id has been checked, so it counts
      // once.
      boolean opens =
          event.standsAlone()
              || (trait.isEndless()
                  && ended != null
                  && event.sessionId() != null
                  && event.namesItsQuestion());
      if (ended != null && !(opens && restarts)) {
        return refused(Reason.SESSION_ENDED, "the session has ended; send START for a new one");
      }
      // Such a response is no evidence there, so only a profile could keep it from being lost.
      if (trait.drawsItsQuestions() && profiling == null) {
        return refused(
            Reason.NO_SESSION,
            "no session is open; send START, since this trait's rule must draw its own questions");
      }
      if (!opens) {
        return refused(
            Reason.NO_SESSION,
            "no session is open; send START, or a response that names its difficulty or itemId"
                + " and carries no step or sessionId");
      }
    }
    SessionHeader header;
    try {
      header =
          SessionHeader.of(
              around.userId(),
              event.trait(),
              around.newSessionId().get(),
              around.now(),
              trait,
              event.overrides());
    } catch (InvalidSettingException e) {
      return refused(Reason.INVALID_FIELD, String.valueOf(e.getMessage()));
    }
    RecentEvents recent = ended == null ? RecentEvents.NONE : ended.recentEvents();
    return new Turn(
            header,
            Tally.empty(header, profiling == null ? null : profiling.belief()),
            event.type() == Event.Type.START ? 0 : 1,
            recent.plus(event.eventId()),
            around.catalog(),
            around.items(),
            extras,
            profiling,
            around.now())
        .apply(event, null);
  }
}
