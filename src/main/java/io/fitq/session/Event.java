package io.fitq.session;

import io.fitq.model.Item;
import org.jspecify.annotations.Nullable;

/**
 * Something that a backend reports about a user: the {@code UserEvent} of schemas/. The constructor
 * throws {@link IllegalArgumentException}, naming the field, if the event makes no sense.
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
    Extras extras) {

  public static final String DEFAULT_TRAIT = "default";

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
  }

  /** An event without {@link Extras}. */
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
        Extras.NONE);
  }

  public Event with(Extras other) {
    return new Event(
        type, trait, response, difficulty, itemId, sessionId, step, eventId, overrides, other);
  }

  public Event withEventId(String other) {
    return new Event(
        type, trait, response, difficulty, itemId, sessionId, step, other, overrides, extras);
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
  static Event skip(String trait, @Nullable Double difficulty, @Nullable String itemId) {
    return new Event(Type.SKIP, trait, null, difficulty, itemId, null, null, null, Overrides.NONE);
  }

  /** Says whether this event could open a session without a START. */
  boolean standsAlone() {
    return namesItsQuestion() && step == null && sessionId == null;
  }

  /** Says whether this is a response that needs no pending query to be understood. */
  boolean namesItsQuestion() {
    return type == Type.RESPONSE && (difficulty != null || itemId != null);
  }

  private static void checkId(String field, @Nullable String id) {
    if (id != null) {
      Limits.checkId(field, id);
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
