package io.fitq.step;

import io.fitq.model.Item;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a backend reports about a user: the {@code UserEvent} of schemas/. The constructor
 * throws {@link IllegalArgumentException}, naming the field, if the event makes no sense.
 *
 * @param candidates the ids of the items of which the next query must be one
 * @param exclude the ids of items that it must not be
 * @param answeredAt when the response was given, in milliseconds since the epoch
 */
public record Event(
    Type type,
    String trait,
    @Nullable Boolean response,
    @Nullable Double difficulty,
    @Nullable String itemId,
    @Nullable String sessionId,
    @Nullable Integer step,
    @Nullable String eventId,
    Overrides overrides,
    @Nullable List<String> candidates,
    @Nullable List<String> exclude,
    @Nullable Long answeredAt) {

  public static final String DEFAULT_TRAIT = "default";

  /** March 1973. As seconds it would be the year 5138, so a smaller time is a mistake of units. */
  private static final long EARLIEST_TIME = 100_000_000_000L;

  /** What the event asks for. */
  public enum Type {
    RESPONSE,
    START,
    SKIP,
    CLOSE,
    FORGET
  }

  public Event {
    if (!trait.equals(DEFAULT_TRAIT)) {
      Limits.checkTrait(trait);
    }
    checkId("itemId", itemId);
    checkId("sessionId", sessionId);
    checkId("eventId", eventId);
    require(type != Type.RESPONSE || response != null, "response must be true or false");
    require(
        type == Type.RESPONSE || response == null,
        "response would be lost on an event whose type is not RESPONSE");
    require(
        difficulty == null || Math.abs(difficulty) <= Item.MAX_MAGNITUDE,
        "difficulty must be a number from -1e9 to 1e9");
    require(step == null || step >= 1, "step must be 1 or more");
    require(
        type == Type.START || overrides.isEmpty(),
        "epsilon, delta, budget and initialEstimate belong on START only");
    checkIds("candidates", candidates);
    checkIds("exclude", exclude);
    if (answeredAt != null && answeredAt < EARLIEST_TIME) {
      throw new IllegalArgumentException(
          "answeredAt is '" + answeredAt + "', before March 1973; send milliseconds, not seconds");
    }
  }

  /** An event without a shortlist or a time. */
  public Event(
      Type type,
      String trait,
      @Nullable Boolean response,
      @Nullable Double difficulty,
      @Nullable String itemId,
      @Nullable String sessionId,
      @Nullable Integer step,
      @Nullable String eventId,
      Overrides overrides) {
    this(
        type,
        trait,
        response,
        difficulty,
        itemId,
        sessionId,
        step,
        eventId,
        overrides,
        null,
        null,
        null);
  }

  public Event withShortlist(@Nullable List<String> among, @Nullable List<String> except) {
    return new Event(
        type,
        trait,
        response,
        difficulty,
        itemId,
        sessionId,
        step,
        eventId,
        overrides,
        among,
        except,
        answeredAt);
  }

  public Event withAnsweredAt(@Nullable Long time) {
    return new Event(
        type,
        trait,
        response,
        difficulty,
        itemId,
        sessionId,
        step,
        eventId,
        overrides,
        candidates,
        exclude,
        time);
  }

  public Event withEventId(String other) {
    return new Event(
        type,
        trait,
        response,
        difficulty,
        itemId,
        sessionId,
        step,
        other,
        overrides,
        candidates,
        exclude,
        answeredAt);
  }

  /** Says whether the event has a say in which item comes next. */
  boolean hasShortlist() {
    return candidates != null || exclude != null;
  }

  /** Returns why its trait must reject the event at this time, or null. */
  public @Nullable String problem(Settings settings, long now) {
    if (candidates != null && !settings.get(Setting.CATALOG)) {
      return "candidates needs a trait with catalog: true";
    }
    if (answeredAt != null && answeredAt > now + Limits.CLOCK_SKEW.toMillis()) {
      return "answeredAt is '"
          + answeredAt
          + "', over a day in the future; send milliseconds since the epoch";
    }
    return null;
  }

  /** Says whether this FORGET erases a trait. One for {@link Traits#ANY} erases them all. */
  public boolean erases(String other) {
    return trait.equals(Traits.ANY) || trait.equals(other);
  }

  /** Returns an event that has only a type and a trait. */
  public static Event of(Type type, String trait) {
    return new Event(type, trait, null, null, null, null, null, null, Overrides.NONE);
  }

  /** Returns a response to what is named, or to the pending query if nothing is. */
  public static Event response(
      String trait, boolean yes, @Nullable Double difficulty, @Nullable String itemId) {
    return new Event(
        Type.RESPONSE, trait, yes, difficulty, itemId, null, null, null, Overrides.NONE);
  }

  /** Returns a skip of what is named. */
  public static Event skip(String trait, @Nullable Double difficulty, @Nullable String itemId) {
    return new Event(Type.SKIP, trait, null, difficulty, itemId, null, null, null, Overrides.NONE);
  }

  /** Says whether this event could open a session without a START. */
  boolean standsAlone() {
    return answers() && hasQuestion() && step == null && sessionId == null;
  }

  /** Says whether this is a response or a skip that only the pending query gives a meaning. */
  public boolean namesNothing() {
    return answers() && step == null && !hasQuestion();
  }

  /** Says whether this is a response or a skip. */
  public boolean answers() {
    return type == Type.RESPONSE || type == Type.SKIP;
  }

  /** Says whether this is a response that needs no pending query to be understood. */
  boolean namesItsQuestion() {
    return type == Type.RESPONSE && hasQuestion();
  }

  private boolean hasQuestion() {
    return difficulty != null || itemId != null;
  }

  private static void checkId(String field, @Nullable String id) {
    if (id != null) {
      Limits.checkId(field, id);
    }
  }

  private static void checkIds(String field, @Nullable List<String> ids) {
    if (ids == null) {
      return;
    }
    if (ids.size() > Limits.SHORTLIST_ITEMS) {
      throw new IllegalArgumentException(
          field + " must be a list of at most " + Limits.SHORTLIST_ITEMS + " item ids");
    }
    ids.forEach(id -> Limits.checkId("each id in " + field, id));
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
