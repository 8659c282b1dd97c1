package io.fitq.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fitq.step.Event;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways besides {@code eventId} in which producers say which event a record is. */
public final class EventIdentity {
  private EventIdentity() {}

  /**
   * Returns the event with the id that its headers give, unless it has one.
   *
   * @param separator follows the "ce" of a CloudEvent's headers: _ in Kafka, and - in HTTP
   */
  public static Event orFromHeaders(
      Event event, char separator, Function<String, @Nullable String> headers) {
    if (event.eventId() != null) {
      return event;
    }
    boolean kafka = separator == '_';
    // Outputs keep ce_id but not ce_specversion, so headers copied from a query give no id.
    String id =
        headers.apply(kafka ? "ce_specversion" : "ce-specversion") == null
            ? null
            : ofCloudEvent(
                headers.apply("ce" + separator + "source"), headers.apply("ce" + separator + "id"));
    if (id == null) {
      String key = headers.apply("Idempotency-Key");
      key = key != null ? key : headers.apply("idempotency-key");
      id = key == null || key.isBlank() ? null : fitted("Idempotency-Key", key);
    }
    return id == null ? event : event.withEventId(id);
  }

  /** Returns the id of a CloudEvent, or null if it lacks an attribute. */
  static @Nullable String ofCloudEvent(@Nullable Object source, @Nullable Object id) {
    return isId(source) && isId(id) ? fitted(String.valueOf(source), String.valueOf(id)) : null;
  }

  private static boolean isId(@Nullable Object value) {
    return value != null && Fields.isText(value) && !value.toString().isEmpty();
  }

  /** A source is a URI of any length, and an event id has a limit. */
  private static String fitted(String scope, String id) {
    return UUID.nameUUIDFromBytes((scope + "\0" + id).getBytes(UTF_8)).toString();
  }
}
