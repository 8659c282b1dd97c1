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
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An event or an item, taken out of whatever Connect envelopes and CloudEvents lie around it. This
 * is the second reading of a record, for when its top level does not suffice.
 */
final class Unwrapped {
  static final int MOST_ENVELOPES = 4;

  /** Each look into a JSON object costs a pass over the record. */
  private static final int MOST_OBJECTS_SEARCHED = 8;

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
        place = "the CloudEvent's data";
        content = CloudEvent.data(inner);
      } else if (!isOurs(inner) && ConnectJson.is(inner)) {
        place = "the Connect envelope's payload";
        content = ConnectJson.payload(inner);
      } else {
        break;
      }
      if (outer.size() == MOST_ENVELOPES) {
        throw invalidField("the record lies in more than " + MOST_ENVELOPES + " envelopes");
      }
      outer.add(meantForUs(inner));
      inner = content == null && isOurs(inner) ? Map.of() : open(content, decoder);
    }
  }

  /**
   * Returns the content of a CloudEvent whose top level is a whole event by its type alone, such as
   * START, if that reading would drop fields of ours in its data. Otherwise the data is the
   * producer's own, and the result is null.
   */
  static @Nullable Unwrapped ifDataCounts(
      Map<String, @Nullable Object> top, Function<byte[], Map<String, @Nullable Object>> decoder) {
    if (!CloudEvent.isComplete(top) || hasEventFieldBesidesType(top)) {
      return null;
    }
    Unwrapped content;
    try {
      content = new Unwrapped(RecordType.EVENT, top, decoder);
    } catch (UnreadableException e) {
      return null;
    }
    return hasEventFieldBesidesType(content.inner) || content.isOurs(content.inner)
        ? content
        : null;
  }

  boolean hadEnvelope() {
    return place != null;
  }

  void forEach(
      Consumer<Map<String, @Nullable Object>> envelopes,
      BiConsumer<String, @Nullable Object> fields) {
    outer.forEach(envelopes);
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
    if (encoded instanceof ConnectJson.Struct struct) {
      return struct.fields();
    }
    try {
      Map<String, @Nullable Object> fields =
          encoded instanceof byte[] bytes
              ? decoder.apply(bytes)
              : encoded instanceof Nested nested ? nested.fields() : null;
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

  /** A CloudEvent's type is the producer's own word, unless it is one of ours. */
  private Map<String, @Nullable Object> meantForUs(Map<String, @Nullable Object> envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(envelope);
    if (type != RecordType.EVENT) {
      fields.keySet().removeIf(name -> !type.hasField(name));
    } else if (CloudEvent.is(envelope)) {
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
            : Names.first(fields, "endOfImport") != null);
  }

  private static boolean hasEventFieldBesidesType(Map<String, @Nullable Object> fields) {
    return fields.entrySet().stream()
        .filter(field -> field.getValue() != null && !field.getKey().equalsIgnoreCase("type"))
        .anyMatch(field -> RecordType.EVENT.hasField(field.getKey()));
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
    int searched = 0;
    for (Map.Entry<String, @Nullable Object> field : inner.entrySet()) {
      if (field.getValue() instanceof Nested nested && searched++ < MOST_OBJECTS_SEARCHED) {
        Map<String, @Nullable Object> fields = nested.fields();
        if (fields != null && isOurs(fields)) {
          return field.getKey();
        }
      }
    }
    return null;
  }
}
