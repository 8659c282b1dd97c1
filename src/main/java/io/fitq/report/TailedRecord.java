package io.fitq.report;

import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.wire.Delivery;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A record of any of our topics, as {@code tail} filters and prints it. */
public final class TailedRecord {
  private final RecordReader reader;
  private final RecordType type;
  private final byte @Nullable [] value;
  private final Delivery delivery;
  private final @Nullable String key;

  public TailedRecord(
      RecordReader reader,
      RecordType type,
      ConsumerRecord<byte[], byte[]> record,
      Delivery delivery) {
    this.reader = reader;
    this.type = type;
    this.value = record.value();
    this.delivery = delivery;
    byte[] bytes =
        type == RecordType.EVENT ? plainKey(reader, record.key(), delivery) : record.key();
    this.key = bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
  }

  public static boolean isOfNoUser(RecordType type) {
    return type == RecordType.ITEM || type == RecordType.ITEM_ESTIMATE || type == RecordType.CROWD;
  }

  /** The service writes these tombstones, which are no user's, to keep the topic compacting. */
  public boolean isNudge() {
    return type == RecordType.PROFILE && value == null && key != null && key.startsWith("/");
  }

  public boolean isOf(String user) {
    return user.equals(keyFields().get("userId"));
  }

  /** Returns null if the record concerns every trait, or if its trait cannot be read. */
  public @Nullable String trait() {
    return switch (type) {
      case EVENT -> traitOfEvent(value, delivery);
      case REJECTION -> traitOfEvent(original(), Delivery.NONE);
      case ITEM, ITEM_ESTIMATE -> String.valueOf(key).split("/", -1)[0];
      default -> fields().get("trait") instanceof String own ? own : null;
    };
  }

  /** Returns one line of JSON. */
  public String json() {
    return PlainJson.of(fields());
  }

  private Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = keyFields();
    if ((isOfNoUser(type) || type == RecordType.PROFILE) && value == null) {
      fields.put("deleted", true);
      return fields;
    }
    try {
      fields.putAll(
          type == RecordType.CROWD && value != null
              ? reader.crowdFields(value, delivery)
              : reader.fields(value, delivery));
      fields.putAll(keyFields());
    } catch (UnreadableException e) {
      fields.put("unreadable", e.refusal().message());
      fields.put("original", value);
    }
    return fields;
  }

  private Map<String, @Nullable Object> keyFields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    if (type == RecordType.PROFILE && key != null && key.contains("/")) {
      fields.put("userId", key.substring(key.indexOf('/') + 1));
      fields.put("trait", key.substring(0, key.indexOf('/')));
    } else {
      fields.put(isOfNoUser(type) ? "key" : "userId", key);
    }
    return fields;
  }

  /** A key that fits no format is shown as it is. */
  private static byte @Nullable [] plainKey(
      RecordReader reader, byte @Nullable [] key, Delivery delivery) {
    try {
      return key == null ? null : reader.keys().plain(key, delivery);
    } catch (UnreadableException e) {
      return key;
    }
  }

  private @Nullable String traitOfEvent(byte @Nullable [] bytes, Delivery around) {
    try {
      Event event = reader.event(bytes, around);
      return event.trait().equals(Traits.ANY) ? null : event.trait();
    } catch (UnreadableException e) {
      return null;
    }
  }

  /** Returns the event that a rejection carries, which is Base64 in JSON. */
  private byte @Nullable [] original() {
    Object original = fields().get("original");
    try {
      return original instanceof String text
          ? Base64.getDecoder().decode(text)
          : original instanceof byte[] bytes ? bytes : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
