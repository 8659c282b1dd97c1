package io.fitq.step;

import io.fitq.selection.UsedItem;
import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one place that decides whether an event has counted before, or comes too late to count. It
 * knows an event by its id, by the query that it names, or by an item that may be answered once.
 *
 * <p>{@code DUPLICATE} is said only of what has counted. A client may take it for success.
 */
public final class Repeats {
  private static final Refusal KNOWN_ID =
      new Refusal(Reason.DUPLICATE, "this eventId has been applied; give each new event its own");

  private Repeats() {}

  /** Finds the repeats in a log, for a command that takes no step. */
  public static final class InLog {
    private record Owner(String userId, String trait) {}

    private final Map<Owner, EventIds> ids = new HashMap<>();

    /** Says whether the event's id has come before, and remembers it as the service would. */
    public boolean isRepeat(String userId, Event event) {
      if (event.type() == Event.Type.FORGET) {
        ids.keySet().removeIf(owner -> owner.userId.equals(userId) && event.erases(owner.trait));
        return false;
      }
      if (event.eventId() == null) {
        return false;
      }
      Owner owner = new Owner(userId, event.trait());
      EventIds known = ids.getOrDefault(owner, EventIds.NONE);
      if (known.contains(event.eventId())) {
        return true;
      }
      ids.put(owner, known.plus(event.eventId(), 0));
      return false;
    }
  }

  /** Returns the event, with this id if nothing else would tell its repeat from a new event. */
  public static Event recognisable(Event event, String eventId) {
    boolean needsNone =
        switch (event.type()) {
          case FORGET -> true;
          case RESPONSE, SKIP -> event.step() != null && event.sessionId() != null;
          case START, CLOSE -> false;
        };
    return needsNone || event.eventId() != null ? event : event.withEventId(eventId);
  }

  /**
   * Returns why an event must not count, or null if it is new.
   *
   * @param today the trait's settings; null if it is not configured
   */
  static @Nullable Refusal check(UserState user, Event event, @Nullable Settings today) {
    if (event.eventId() != null && user.eventIds().contains(event.eventId())) {
      return KNOWN_ID;
    }
    Session session = user.session();
    if (session == null || event.type() == Event.Type.START) {
      return null;
    }
    Settings own = session instanceof Session.Open open ? open.header().settings() : today;
    boolean mayBeLate =
        own != null && SessionKind.of(own).takesLateAnswers() && event.namesItsQuestion();
    if (isForEarlierSession(event, session)) {
      return checkEarlierSession(user.eventIds(), event, session, mayBeLate);
    }
    if (event.type() == Event.Type.CLOSE) {
      return null;
    }
    if (event.sessionId() != null
        && event.step() == null
        && user.unanswered().equals(Unanswered.NONE)) {
      // It may be a retry of the last answer, and must not open the next session.
      return new Refusal(Reason.SESSION_ENDED, "the session has ended; send START for a new one");
    }
    Refusal wrongStep =
        event.step() == null ? null : checkStep(event.step(), event, session, user, mayBeLate);
    return wrongStep == null && session instanceof Session.Open open
        ? checkItem(event.itemId(), open, today)
        : wrongStep;
  }

  /** Returns the state after an event that has counted, with what it takes to know its repeat. */
  static UserState remember(UserState before, Event event, UserState after, long now) {
    Session was = before.session();
    Session is = Objects.requireNonNull(after.session());
    EventIds ids = before.eventIds();
    Unanswered unanswered = was == null ? Unanswered.NONE : withoutAnswered(before, was, event);
    if (was != null && event.type() == Event.Type.SKIP && !unanswered.equals(before.unanswered())) {
      int step = Objects.requireNonNullElse(event.step(), was.step());
      ids = ids.plus(queryId("skipped", was.sessionId(), step), now);
    } else if (was != null
        && !isForEarlierSession(event, was)
        && answersSkipped(before, was, event)) {
      ids = ids.plus(queryId("answered", was.sessionId(), event.step()), now);
    }
    if (was == null || !was.sessionId().equals(is.sessionId())) {
      if (was != null
          && is instanceof Session.Open open
          && SessionKind.of(open.header().settings()).takesLateAnswers()) {
        ids = plusQueries(ids, was, unanswered, now);
      }
      unanswered = new Unanswered(is instanceof Session.Open ? 1 : 0);
    } else if (is.step() > was.step()) {
      unanswered = unanswered.plusQuery();
    }
    if (event.type() != Event.Type.START && isForEarlierSession(event, is)) {
      ids = ids.plus(lateAnswerId(event), now);
    }
    if (event.eventId() != null) {
      ids = ids.plus(event.eventId(), now);
    }
    return new UserState(is, unanswered, after.profile(), after.answers(), ids);
  }

  private static boolean isForEarlierSession(Event event, Session latest) {
    return event.sessionId() != null
        && !event.sessionId().equalsIgnoreCase(latest.sessionId().toString());
  }

  private static @Nullable Refusal checkEarlierSession(
      EventIds ids, Event event, Session latest, boolean mayBeLate) {
    if (event.type() == Event.Type.RESPONSE && ids.contains(lateAnswerId(event))) {
      return new Refusal(Reason.DUPLICATE, "this response has been counted; nothing to resend");
    }
    if (mayBeLate && ids.contains(queryId("unanswered", event.sessionId(), event.step()))) {
      return null;
    }
    return new Refusal(
        Reason.WRONG_SESSION,
        "sessionId is not that of the latest session, "
            + latest.sessionId()
            + "; send START to get its pending query");
  }

  private static @Nullable Refusal checkStep(
      int step, Event event, Session session, UserState user, boolean mayBeLate) {
    int age = session.step() - step;
    if (age < 0) {
      return new Refusal(
          Reason.WRONG_STEP,
          "step " + step + " has not been asked; the latest query is step " + session.step());
    }
    if (answersSkipped(user, session, event)) {
      return mayBeLate
          ? null
          : new Refusal(Reason.WRONG_STEP, "step " + step + " was skipped, so it takes no answer");
    }
    if (!user.unanswered().mayInclude(age)) {
      return new Refusal(
          Reason.DUPLICATE, "step " + step + " has been answered; nothing to resend");
    }
    if (age == 0 || (mayBeLate && user.unanswered().surelyIncludes(age))) {
      return null;
    }
    return new Refusal(
        Reason.WRONG_STEP,
        "step %d %s; the latest query is step %d"
            .formatted(
                step,
                user.unanswered().surelyIncludes(age)
                    ? "was replaced before it was answered"
                    : "is too old to tell whether it has been answered",
                session.step()));
  }

  /** Says whether an event is the first answer to a query of this session that was skipped. */
  private static boolean answersSkipped(UserState user, Session session, Event event) {
    Integer step = event.step();
    return event.type() == Event.Type.RESPONSE
        && step != null
        && step <= session.step()
        && !user.unanswered().surelyIncludes(session.step() - step)
        && user.eventIds().contains(queryId("skipped", session.sessionId(), step))
        && !user.eventIds().contains(queryId("answered", session.sessionId(), step));
  }

  /** A profile learns from a repeated item, so only a trait that keeps none refuses it. */
  private static @Nullable Refusal checkItem(
      @Nullable String itemId, Session.Open open, @Nullable Settings today) {
    if (Objects.equals(itemId, open.pending().itemId())
        || (today != null && today.keepsProfiles())) {
      return null;
    }
    UsedItem used = open.tally().earlierUse(open.header().settings(), itemId);
    if (used == null) {
      return null;
    }
    return used.counted()
        ? new Refusal(Reason.DUPLICATE, "this session has counted an answer to that itemId")
        : new Refusal(Reason.ITEM_SKIPPED, "that itemId was skipped, and a session uses it once");
  }

  private static Unanswered withoutAnswered(UserState before, Session session, Event event) {
    if (!event.answers() || isForEarlierSession(event, session)) {
      return before.unanswered();
    }
    if (event.step() != null) {
      return before.unanswered().without(session.step() - event.step());
    }
    boolean answersLatest =
        session instanceof Session.Open open
            ? isPending(event, open.pending())
            : event.sessionId() != null && before.unanswered().bits() == 1;
    return answersLatest ? before.unanswered().without(0) : before.unanswered();
  }

  private static boolean isPending(Event event, Question pending) {
    if (event.itemId() != null && pending.itemId() != null) {
      return event.itemId().equals(pending.itemId())
          && Objects.equals(event.versus(), pending.versusId());
    }
    return event.difficulty() == null
        ? event.itemId() == null
        : event.difficulty() == pending.item().difficulty();
  }

  /** Under a rule without an end, the queries of a session may be answered in the next. */
  private static EventIds plusQueries(EventIds ids, Session ended, Unanswered queries, long now) {
    // The one without a step is for an answer that names none.
    EventIds more =
        queries.equals(Unanswered.NONE)
            ? ids
            : ids.plus(queryId("unanswered", ended.sessionId(), null), now);
    for (int age = 0; age < Unanswered.AGES; age++) {
      if (queries.surelyIncludes(age)) {
        more = more.plus(queryId("unanswered", ended.sessionId(), ended.step() - age), now);
      }
    }
    return more;
  }

  private static String lateAnswerId(Event event) {
    Object besides = event.versus() != null ? event.versus() : event.difficulty();
    Object question = event.step() != null ? event.step() : event.itemId() + "\0" + besides;
    return queryId("answered", event.sessionId(), question);
  }

  /** It is longer than an event's own id may be, so that none can equal it. */
  private static String queryId(String fate, @Nullable Object sessionId, @Nullable Object step) {
    String session = String.valueOf(sessionId).toLowerCase(Locale.ROOT);
    return " ".repeat(Limits.ID_BYTES) + fate + "\0" + session + "\0" + step;
  }
}
