package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import io.fitq.session.Refusal.Reason;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An event or an item, taken out of whatever Connect envelopes and CloudEvents lie around it.
 *
 * <p>A record with a response is never an envelope. Otherwise specversion marks a CloudEvent, and
 * schema with payload marks Connect's, unless the record's type is one of ours. The content may be
 * an object, JSON as text, or Base64 of any encoding, and an event's fields may also stand beside
 * it.
 */
final class Unwrapped {
  static final int MOST_ENVELOPES = 4;

  private static final Set<String> ROW_STATES = Set.of("before", "after");

  private final RecordType type;

  /** The fields of the envelopes themselves, such as a CloudEvent's extension named trait. */
  private final List<Map<String, @Nullable Object>> outer = new ArrayList<>();

  private Map<String, @Nullable Object> inner;

  /** Where the inner fields lie, for messages; null at the top level. */
  private @Nullable String place;

  /**
   * Opens the envelopes, if there are any.
   *
   * @param decoder gives the top-level fields of an encoded record
   */
  Unwrapped(
      RecordType type,
      Map<String, @Nullable Object> top,
      Function<byte[], Map<String, @Nullable Object>> decoder) {
    this.type = type;
    this.inner = top;
    while (!hasMainField(inner)) {
      Object content;
      if (CloudEvent.is(inner)) {
        content = CloudEvent.data(inner);
        if (content == null && isOurs(inner)) {
          content = Map.of();
        }
        place = "the CloudEvent's data";
      } else if (!isOurs(inner) && ConnectJson.is(inner)) {
        place = "the Connect envelope's payload";
        content = ConnectJson.payload(inner);
      } else {
        break;
      }
      if (outer.size() == MOST_ENVELOPES) {
        throw invalidField("the record lies in more than " + MOST_ENVELOPES + " envelopes");
      }
      outer.add(inner);
      inner = open(content, decoder);
    }
  }

  /** Returns the id of the innermost CloudEvent that has one, or null. */
  @Nullable String cloudEventId() {
    String id = CloudEvent.id(inner);
    for (int i = outer.size() - 1; id == null && i >= 0; i--) {
      id = CloudEvent.id(outer.get(i));
    }
    return id;
  }

  void forEach(BiConsumer<String, @Nullable Object> fields) {
    outer.forEach(envelope -> meantForUs(envelope).forEach(fields));
    inner.forEach(fields);
  }

  /** Returns the refusal of these fields with what their shape tells about its cause. */
  UnreadableException explain(UnreadableException refusal) {
    if (isChangeRecord()) {
      return invalidField(
          "the value is a Debezium change record, whose row lies in before and after; give the"
              + " connector the transform io.debezium.transforms.ExtractNewRecordState"
              + (type == RecordType.EVENT
                  ? ", and skipped.operations=u,d so that a row counts once"
                  : ""));
    }
    String holder = isOurs(inner) ? null : holder();
    return invalidField(
        (place == null ? "" : "in " + place + ": ")
            + refusal.refusal().message()
            + (holder == null
                ? ""
                : "; the fields inside "
                    + Fields.quoted(holder)
                    + " are not read, so move them up, or send a Connect envelope (schema and"
                    + " payload) or a CloudEvent (specversion and data)"));
  }

  private Map<String, @Nullable Object> open(
      @Nullable Object content, Function<byte[], Map<String, @Nullable Object>> decoder) {
    Object encoded = content instanceof String text ? utf8(text) : content;
    if (encoded == null || (encoded instanceof byte[] bytes && bytes.length == 0)) {
      throw new UnreadableException(Reason.MISSING_VALUE, place + " is empty");
    }
    try {
      Map<String, @Nullable Object> fields =
          encoded instanceof byte[] bytes ? decoder.apply(bytes) : Fields.ofObject(encoded);
      if (fields == null) {
        throw UnreadableException.malformed("the value must be one object");
      }
      return fields;
    } catch (UnreadableException e) {
      throw new UnreadableException(
          e.refusal().reason(), "in " + place + ": " + e.refusal().message());
    }
  }

  /** Java would write half of a surrogate pair as a question mark, and make two ids into one. */
  private byte[] utf8(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (!text.equals(new String(bytes, StandardCharsets.UTF_8))) {
      throw invalidField(place + " holds half of a surrogate pair");
    }
    return bytes;
  }

  /** An envelope's other fields are its own business, and so is a type that is none of ours. */
  private Map<String, @Nullable Object> meantForUs(Map<String, @Nullable Object> envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(envelope);
    fields.entrySet().removeIf(field -> field.getValue() == null || !type.hasField(field.getKey()));
    if (CloudEvent.is(envelope)) {
      fields
          .entrySet()
          .removeIf(
              field ->
                  field.getKey().equalsIgnoreCase("type") && !EventFields.isType(field.getValue()));
    }
    return fields;
  }

  /** With this field a record is no envelope, whatever else it has. */
  private boolean hasMainField(Map<String, @Nullable Object> fields) {
    return Names.first(fields, type == RecordType.EVENT ? "response" : "b") != null;
  }

  private boolean isOurs(Map<String, @Nullable Object> fields) {
    return hasMainField(fields)
        || (type == RecordType.EVENT
            ? EventFields.isType(Names.first(fields, "type"))
                || Names.first(fields, "rating") != null
                || Names.first(fields, "tie") != null
            : Names.first(fields, "endOfImport") != null);
  }

  /** As a CloudEvent's data, a change record has the row's states alone. */
  private boolean isChangeRecord() {
    if (isOurs(inner)) {
      return false;
    }
    long states = ROW_STATES.stream().filter(name -> Names.has(inner, name)).count();
    return Names.has(inner, "op")
        ? states > 0 || (Names.has(inner, "source") && Names.has(inner, "ts_ms"))
        : states > 0 && states == inner.size();
  }

  /** Returns the name of a field that holds what the record itself lacks. */
  private @Nullable String holder() {
    for (Map.Entry<String, @Nullable Object> field : inner.entrySet()) {
      Map<String, @Nullable Object> fields = Fields.ofObject(field.getValue());
      if (fields != null && isOurs(fields)) {
        return field.getKey();
      }
    }
    return null;
  }
}
