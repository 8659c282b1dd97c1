package io.fitq.wire;

import io.fitq.session.Extras;
import io.fitq.session.Limits;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the {@link Extras} of one event. On most traits these names are a producer's own, so
 * whatever is wrong with them becomes a fault that the event carries, and nothing is thrown.
 */
final class ExtraFields {
  static final String ANSWERED_AT = "answeredAt";
  static final String CANDIDATES = "candidates";
  static final String EXCLUDE = "exclude";
  private static final List<String> NAMES = List.of(CANDIDATES, EXCLUDE, ANSWERED_AT);
  private static final String A_LIST = "a list of item ids";
  private static final String A_TIME =
      "milliseconds since the epoch, or ISO 8601 with an offset such as 2026-03-01T09:30:00Z";

  private @Nullable List<String> candidates;
  private @Nullable List<String> exclude;
  private @Nullable Long answeredAt;
  private @Nullable String fault;

  /** Takes one of the extras or a producer's own field, named as in the schema if ours. */
  void accept(String name, @Nullable Object value) {
    if (fault != null) {
      return;
    }
    switch (name) {
      case CANDIDATES -> candidates = once(name, candidates, ids(name, Fields.plain(value)));
      case EXCLUDE -> exclude = once(name, exclude, ids(name, Fields.plain(value)));
      case ANSWERED_AT -> answeredAt = once(name, answeredAt, time(Fields.plain(value)));
      default -> suspect(name, Fields.plain(value));
    }
  }

  /** One candidate is a person who takes a test, and only a list can be meant for candidates. */
  private void suspect(String name, @Nullable Object value) {
    for (String meant : NAMES) {
      boolean fits = value != null && Fields.isNested(value) != meant.equals(ANSWERED_AT);
      if (fits && NearMiss.isMisspelling(name, meant)) {
        fault = Fields.misspelt(name, meant);
      }
    }
  }

  Extras extras() {
    if (fault != null) {
      return Extras.faulty(fault);
    }
    return candidates == null && exclude == null && answeredAt == null
        ? Extras.NONE
        : Extras.of(candidates, exclude, answeredAt);
  }

  private <T> @Nullable T once(String name, @Nullable T earlier, @Nullable T given) {
    if (earlier != null && given != null && !earlier.equals(given)) {
      fault = name + " is given twice, with different values; send it once";
    }
    return earlier == null ? given : earlier;
  }

  private @Nullable List<String> ids(String name, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    if (!(value instanceof List<?> elements)) {
      return noList(Fields.mismatch(name, A_LIST, value));
    }
    if (elements.size() > Limits.SHORTLIST_ITEMS) {
      return noList(name + " must be a list of at most " + Limits.SHORTLIST_ITEMS + " item ids");
    }
    List<String> ids = new ArrayList<>(elements.size());
    for (Object element : elements) {
      if (element == null || !Fields.isText(element)) {
        return noList(
            "each id in "
                + name
                + " must be a string or a whole number, but the one at place "
                + (ids.size() + 1)
                + " is not");
      }
      ids.add(element.toString());
    }
    return List.copyOf(ids);
  }

  private @Nullable Long time(@Nullable Object value) {
    if (value == null) {
      return null;
    }
    if (value instanceof BoundedAvro.Counted counted) {
      return switch (counted.logicalType()) {
        case "timestamp-millis" -> Long.valueOf(counted.count());
        case "timestamp-micros" -> Long.valueOf(counted.count() / 1000);
        case "timestamp-nanos" -> Long.valueOf(counted.count() / 1_000_000);
        default ->
            noTime(
                "answeredAt has the logical type "
                    + Fields.excerpt(counted.logicalType())
                    + ", which names no instant; use timestamp-millis");
      };
    }
    if (value instanceof Number number && Math.abs(number.doubleValue()) < Long.MAX_VALUE * 1.0) {
      return number.longValue();
    }
    if (value instanceof String text) {
      try {
        return OffsetDateTime.parse(text).toInstant().toEpochMilli();
      } catch (DateTimeException | ArithmeticException e) {
        return noTime(Fields.mismatch(ANSWERED_AT, A_TIME, value));
      }
    }
    return noTime(Fields.mismatch(ANSWERED_AT, A_TIME, value));
  }

  private @Nullable List<String> noList(String message) {
    fault = message;
    return null;
  }

  private @Nullable Long noTime(String message) {
    fault = message;
    return null;
  }
}
