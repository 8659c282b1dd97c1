package io.fitq.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an event that the first release did not have. Producers may use their names for
 * fields of their own, so they count only on a trait that {@linkplain Settings#readsExtras reads
 * them}, and a fault in them is carried along instead of being thrown.
 *
 * @param candidates the ids of the items of which the next query must be one
 * @param exclude the ids of items that it must not be
 * @param answeredAt when the response was given, in milliseconds since the epoch
 * @param fault why these fields cannot be used, as a rejection would say it
 */
public record Extras(
    @Nullable List<String> candidates,
    @Nullable List<String> exclude,
    @Nullable Long answeredAt,
    @Nullable String fault) {

  public static final Extras NONE = new Extras(null, null, null, null);

  /** March 1973. As seconds it would be the year 5138, so a smaller time is a mistake of units. */
  private static final long EARLIEST_TIME = 100_000_000_000L;

  /** Returns these fields, or their fault if they are past a limit. */
  public static Extras of(
      @Nullable List<String> candidates,
      @Nullable List<String> exclude,
      @Nullable Long answeredAt) {
    try {
      checkIds("candidates", candidates);
      checkIds("exclude", exclude);
    } catch (IllegalArgumentException e) {
      return faulty(String.valueOf(e.getMessage()));
    }
    if (answeredAt != null && answeredAt < EARLIEST_TIME) {
      return faulty(
          "answeredAt is '" + answeredAt + "', before March 1973; send milliseconds, not seconds");
    }
    return new Extras(candidates, exclude, answeredAt, null);
  }

  public static Extras faulty(String fault) {
    return new Extras(null, null, null, fault);
  }

  /** Says whether the event has a say in which item comes next. */
  public boolean hasShortlist() {
    return candidates != null || exclude != null;
  }

  /** Returns why a trait that reads these fields must reject the event, or null. */
  public @Nullable String problem(Settings trait, long now) {
    if (fault != null) {
      return fault;
    }
    if (candidates != null && !trait.get(Setting.CATALOG)) {
      return "candidates needs a trait with catalog: true";
    }
    if (answeredAt != null && answeredAt > now + Limits.CLOCK_SKEW.toMillis()) {
      return "answeredAt is '"
          + answeredAt
          + "', over a day in the future; send milliseconds since the epoch";
    }
    return null;
  }

  private static void checkIds(String field, @Nullable List<String> ids) {
    if (ids != null) {
      if (ids.size() > Limits.SHORTLIST_ITEMS) {
        throw new IllegalArgumentException(
            field + " has " + ids.size() + " ids; the limit is " + Limits.SHORTLIST_ITEMS);
      }
      ids.forEach(id -> Limits.checkId("each id in " + field, id));
    }
  }
}
