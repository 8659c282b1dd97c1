package io.fitq.step;

import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.user.Answer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something that a backend reports about a user: the {@code UserEvent} of schemas/. The constructor
 * throws {@link IllegalArgumentException}, naming the field, if the event makes no sense.
 *
 * @param answeredAt when the response was given, in milliseconds since the epoch
 */
public record Event(
    Type type,
    String trait,
    Said said,
    Shown shown,
    Ids ids,
    Overrides overrides,
    Next next,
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

  /** What the user said. A rating may come with the response that it amounts to. */
  public record Said(@Nullable Boolean response, @Nullable Double rating, boolean tie) {
    public static final Said NOTHING = new Said(null, null, false);
    public static final Said TIE = new Said(null, null, true);

    public Said {
      require(
          rating == null || Math.abs(rating) <= Item.MAX_MAGNITUDE,
          "rating must be a number from -1e9 to 1e9");
      require(
          !tie || (response == null && rating == null),
          "a tie takes the place of a response or a rating; send only one of them");
    }

    public static Said of(@Nullable Boolean response) {
      return new Said(response, null, false);
    }

    public static Said rating(double rating) {
      return new Said(null, rating, false);
    }
  }

  /**
   * What the user was shown.
   *
   * @param versus the item with which itemId was compared
   * @param tags they describe itemId
   */
  public record Shown(
      @Nullable Double difficulty,
      @Nullable String itemId,
      @Nullable String versus,
      Description tags) {
    /** It stands for the pending query. */
    public static final Shown PENDING = of(null, null);

    public Shown {
      checkId("itemId", itemId);
      checkId("versus", versus);
      require(
          difficulty == null || Math.abs(difficulty) <= Item.MAX_MAGNITUDE,
          "difficulty must be a number from -1e9 to 1e9");
      require(versus == null || itemId != null, "versus needs itemId, the pair's first item");
      require(
          versus == null || !versus.equals(itemId),
          "versus is the same as itemId; an item cannot be compared with itself");
    }

    public static Shown of(@Nullable Double difficulty, @Nullable String itemId) {
      return new Shown(difficulty, itemId, null, Description.NONE);
    }

    public static Shown pair(String itemId, String versus) {
      return new Shown(null, itemId, Objects.requireNonNull(versus, "versus"), Description.NONE);
    }
  }

  /** What tells the event from its repeat: the query that it answers, and an id of its own. */
  public record Ids(@Nullable String sessionId, @Nullable Integer step, @Nullable String eventId) {
    public static final Ids NONE = new Ids(null, null, null);

    public Ids {
      checkId("sessionId", sessionId);
      checkId("eventId", eventId);
      require(step == null || step >= 1, "step must be 1 or more");
    }
  }

  /** The ids of the items of which the next query must be one, and of those that it must not be. */
  public record Next(@Nullable List<String> candidates, @Nullable List<String> exclude) {
    public static final Next ANY = new Next(null, null);

    public Next {
      checkIds("candidates", candidates);
      checkIds("exclude", exclude);
    }
  }

  public Event {
    if (!trait.equals(DEFAULT_TRAIT)) {
      Limits.checkTrait(trait);
    }
    require(type != Type.RESPONSE || !said.equals(Said.NOTHING), "response must be true or false");
    require(
        type == Type.RESPONSE || (said.response == null && !said.tie),
        "response would be lost on an event whose type is not RESPONSE");
    require(
        type == Type.START || overrides.isEmpty(),
        "epsilon, delta, budget and initialEstimate belong on START only");
    if (answeredAt != null && answeredAt < EARLIEST_TIME) {
      throw new IllegalArgumentException(
          "answeredAt is '" + answeredAt + "', before March 1973; send milliseconds, not seconds");
    }
  }

  /** An event about one question, without a rating, a shortlist or a time. */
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
        Said.of(response),
        Shown.of(difficulty, itemId),
        new Ids(sessionId, step, eventId),
        overrides,
        Next.ANY,
        null);
  }

  public @Nullable Boolean response() {
    return said.response;
  }

  public @Nullable Double rating() {
    return said.rating;
  }

  public boolean tie() {
    return said.tie;
  }

  public @Nullable Double difficulty() {
    return shown.difficulty;
  }

  public @Nullable String itemId() {
    return shown.itemId;
  }

  public @Nullable String versus() {
    return shown.versus;
  }

  public Description tags() {
    return shown.tags;
  }

  public @Nullable String sessionId() {
    return ids.sessionId;
  }

  public @Nullable Integer step() {
    return ids.step;
  }

  public @Nullable String eventId() {
    return ids.eventId;
  }

  public @Nullable List<String> candidates() {
    return next.candidates;
  }

  public @Nullable List<String> exclude() {
    return next.exclude;
  }

  public Event with(Said other) {
    return new Event(type, trait, other, shown, ids, overrides, next, answeredAt);
  }

  public Event with(Shown other) {
    return new Event(type, trait, said, other, ids, overrides, next, answeredAt);
  }

  public Event with(Ids other) {
    return new Event(type, trait, said, shown, other, overrides, next, answeredAt);
  }

  public Event withShortlist(@Nullable List<String> among, @Nullable List<String> except) {
    return new Event(type, trait, said, shown, ids, overrides, new Next(among, except), answeredAt);
  }

  public Event withAnsweredAt(@Nullable Long time) {
    return new Event(type, trait, said, shown, ids, overrides, next, time);
  }

  public Event withEventId(String other) {
    return with(new Ids(ids.sessionId, ids.step, other));
  }

  /**
   * Returns the event as a trait reads it, if that has no {@link #problem} with it: a rating gains
   * its yes or no, or is dropped as the producer's own field if the trait takes none.
   */
  public Event readBy(Settings settings) {
    Double rating = said.rating;
    if (rating == null) {
      return this;
    }
    return settings.isSet(Setting.RATINGS)
        ? with(new Said(rating >= settings.get(Setting.YES_FROM), rating, false))
        : with(Said.of(said.response));
  }

  /** Returns what was said in an event that has been {@link #readBy} its trait. A skip is a no. */
  public Answer answer() {
    if (said.rating != null) {
      return new Answer.Rating(said.rating, Objects.requireNonNull(said.response));
    }
    return said.tie ? Answer.Tie.TIE : Answer.of(Boolean.TRUE.equals(said.response));
  }

  /** Says whether the event has a say in which item comes next. */
  boolean hasShortlist() {
    return next.candidates != null || next.exclude != null;
  }

  /** Returns why its trait must reject the event at this time, or null. */
  public @Nullable String problem(Settings settings, long now) {
    return Admission.problem(this, settings, now);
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

  /** Returns a response of any kind. */
  public static Event response(String trait, Said said, Shown shown) {
    return new Event(Type.RESPONSE, trait, said, shown, Ids.NONE, Overrides.NONE, Next.ANY, null);
  }

  /** Returns a skip of what is named. */
  public static Event skip(String trait, @Nullable Double difficulty, @Nullable String itemId) {
    return new Event(Type.SKIP, trait, null, difficulty, itemId, null, null, null, Overrides.NONE);
  }

  /** Says whether this event could open a session without a START. */
  boolean standsAlone() {
    return answers() && hasQuestion() && ids.step == null && ids.sessionId == null;
  }

  /** Says whether this is a response or a skip that only the pending query gives a meaning. */
  public boolean namesNothing() {
    return answers() && ids.step == null && !hasQuestion();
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
    return shown.difficulty != null || shown.itemId != null;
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
