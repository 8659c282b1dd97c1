package io.fitq.session;

import static io.fitq.session.Transition.refused;

import io.fitq.inference.Outcome;
import io.fitq.session.Refusal.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The one step that the service, the commands and the library all take. {@link Repeats} says
 * whether an event is new, this class finds or opens its session, and {@link Turn} applies it.
 */
public final class Sessions {
  private Sessions() {}

  /** Applies any event but FORGET, which concerns the store and not one session. */
  public static Transition step(UserState user, Event event, Surroundings around) {
    if (event.type() == Event.Type.FORGET) {
      throw new IllegalArgumentException("FORGET is for the store to apply");
    }
    Settings today =
        around.traitSettings() == null ? null : around.traitSettings().inUseWith(around.catalog());
    Session.Open open = user.session() instanceof Session.Open session ? session : null;
    Settings own = open == null ? today : open.header().settings();
    Extras extras = Extras.NONE;
    if (own != null && (own.readsExtras() || (today != null && today.readsExtras()))) {
      extras = event.extras();
      String problem = extras.problem(today != null ? today : own, around.now());
      if (problem != null) {
        return refused(Reason.INVALID_FIELD, problem);
      }
    }
    Refusal repeat = Repeats.check(user, event, today);
    // A START on an open session only repeats the query, so one that is sent again may do so too.
    if (open != null && event.type() == Event.Type.START && !extras.hasShortlist()) {
      boolean bringsId = repeat == null && event.eventId() != null;
      return new Transition(
          bringsId ? Repeats.remember(user, event, user, around.now()) : null, open.query());
    }
    if (repeat != null) {
      return new Transition(null, repeat);
    }
    Profiling profiling = profiling(today, own, user, extras, around);
    if (profiling != null && open == null && event.namesItsQuestion()) {
      // Read now, so that a failure of the store is not taken for one of the curve.
      profiling.precedents(event.itemId());
    }
    Transition turn = apply(user, event, today, extras, profiling, around);
    return turn.changed() == null
        ? turn
        : new Transition(
            Repeats.remember(user, event, turn.changed(), around.now()),
            turn.output(),
            turn.profile(),
            turn.news());
  }

  private static Transition apply(
      UserState user,
      Event event,
      @Nullable Settings today,
      Extras extras,
      @Nullable Profiling profiling,
      Surroundings around) {
    Session.Open open = user.session() instanceof Session.Open session ? session : null;
    try {
      if (open == null) {
        return open(user, event, today, extras, profiling, around);
      }
      return new Turn(
              current(open.header(), today),
              open.tally(),
              open.step(),
              user,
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
  public static Session.Ended expire(Session.Open open, long now) {
    Turn turn =
        new Turn(
            open.header(),
            open.tally(),
            open.step(),
            UserState.NONE,
            null,
            null,
            Extras.NONE,
            null,
            now);
    try {
      return turn.ended(Results.of(open.header(), open.tally(), Outcome.EXPIRED, now));
    } catch (ArithmeticException e) {
      // There is no event to reject, and the same timer would fire again after every restart.
      return turn.ended(Results.withoutNumbers(open.header(), open.tally(), Outcome.EXPIRED, now));
    }
  }

  /** Today's settings say whether profiles are kept, but an endless session cannot do without. */
  private static @Nullable Profiling profiling(
      @Nullable Settings today,
      @Nullable Settings own,
      UserState user,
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
    return new Profiling(settings, user.profile(), user.answers(), Math.min(claimed, around.now()));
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

  private static Transition open(
      UserState user,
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
      Session ended = user.session();
      boolean restarts =
          trait.isEndless()
              || (trait.isSet(Setting.AFTER_END)
                  ? trait.get(Setting.AFTER_END) == AfterEnd.RESTART
                  : trait.keepsProfiles());
      // A profile learns from a late answer too. It has been checked for a repeat by its sessionId.
      boolean opens =
          event.standsAlone()
              || (trait.keepsProfiles()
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
            "no session is open; send START, since this trait's rule must draw its own questions."
                + " Rules confidence and track take responses to questions of your own");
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

    return new Turn(
            header,
            Tally.empty(header, profiling == null ? null : profiling.belief()),
            event.type() == Event.Type.START ? 0 : 1,
            user,
            around.catalog(),
            around.items(),
            extras,
            profiling,
            around.now())
        .apply(event, null);
  }
}
