package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static io.fitq.wire.UnreadableException.unknownSchema;

import io.fitq.items.LearntItem;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Event;
import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads plain JSON, Avro single-object encoding and Confluent framing, told apart by the first
 * byte, and Avro whose schema is named in a Kafka header. A record whose top level is no event or
 * item is read a second time, as an envelope. Each method throws {@link UnreadableException} on a
 * bad record, and {@link RegistryException} if a good one has to wait for the registry.
 */
public final class RecordReader {

  private static final List<String> APICURIO_IDS =
      List.of("apicurio.value.globalId", "apicurio.value.contentId", "apicurio.value.artifactId");

  private final WriterSchemas schemas;
  private final KeyReader keys;

  public RecordReader(@Nullable SchemaRegistry registry) {
    this(new WriterSchemas(registry), Set.of(KeyFormat.STRING));
  }

  private RecordReader(WriterSchemas schemas, Set<KeyFormat> keyFormats) {
    this.schemas = schemas;
    this.keys = new KeyReader(keyFormats, schemas);
  }

  /** Returns this reader, taking the keys of events in these formats. */
  public RecordReader withKeyFormats(Set<KeyFormat> formats) {
    return new RecordReader(schemas, formats);
  }

  public KeyReader keys() {
    return keys;
  }

  /** Returns the user id in a key that has been through {@link KeyReader#plain}. */
  public static String userId(byte @Nullable [] key, Envelope envelope) {
    byte[] fault = envelope.header(KeyReader.FAULT_HEADER);
    if (fault != null) {
      throw new UnreadableException(
          Reason.INVALID_KEY,
          new String(
              fault, 0, Math.min(fault.length, Limits.REJECTED_BYTES), StandardCharsets.UTF_8));
    }
    return Utf8Text.userId(key);
  }

  public Event event(byte @Nullable [] value) {
    return event(value, Envelope.NONE);
  }

  public Event event(byte @Nullable [] value, Envelope envelope) {
    return EventIdentity.orFromHeaders(eventIn(value, envelope), '_', envelope::text);
  }

  private Event eventIn(byte @Nullable [] value, Envelope envelope) {
    EventFields fields = new EventFields();
    Event event;
    try {
      read(value, envelope, fields);
      event = fields.event();
    } catch (UnreadableException e) {
      return eventIn(unwrap(RecordType.EVENT, value, envelope, e));
    }

    Unwrapped content =
        fields.hasSpecVersion()
            ? Unwrapped.ifDataCounts(topLevel(value, envelope), inner -> embedded(inner, envelope))
            : null;
    return content == null ? event : eventIn(content);
  }

  private static Event eventIn(Unwrapped content) {
    EventFields fields = new EventFields();
    try {
      content.forEach(fields::acceptEnvelope, fields);
      return fields.event();
    } catch (UnreadableException e) {
      throw content.explain(e);
    }
  }

  public CatalogItem item(String id, byte[] value) {
    return item(id, value, Envelope.NONE);
  }

  public CatalogItem item(String id, byte[] value, Envelope envelope) {
    CatalogItem item = row(id, value, envelope).taken();
    if (item == null) {
      throw invalidField("b, the difficulty, is missing, and the trait does not have learnItems");
    }
    return item;
  }

  /** Like {@link #item}, but the record may leave the item's curve open. */
  public ListedItem row(String id, byte[] value, Envelope envelope) {
    return ItemFields.row(id, itemFields(value, envelope));
  }

  public LearntItem learntItem(byte[] value, Envelope envelope) {
    Fields fields = ItemFields.ofEstimate();
    read(value, envelope, fields);
    return ItemFields.learnt(fields);
  }

  /** Says whether a value is the marker that ends an import. */
  public boolean isMarker(byte[] value) {
    return isMarker(value, Envelope.NONE);
  }

  public boolean isMarker(byte[] value, Envelope envelope) {
    return Boolean.TRUE.equals(itemFields(value, envelope).flag("endOfImport"));
  }

  /** Returns any record's fields in order, without judging them. */
  public Map<String, @Nullable Object> fields(byte @Nullable [] value) {
    return fields(value, Envelope.NONE);
  }

  public Map<String, @Nullable Object> fields(byte @Nullable [] value, Envelope envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    read(value, envelope, (name, field) -> fields.put(name, shown(name, field)));
    return fields;
  }

  private static @Nullable Object shown(String name, @Nullable Object field) {
    if (field instanceof Decimal decimal) {
      // Programs that read the released output expect a producer's own decimals as bytes.
      boolean isOurs = RecordType.EVENT.hasField(name) || RecordType.ITEM.hasField(name);
      Number number = isOurs ? decimal.number() : null;
      return number == null ? decimal.unscaled() : number;
    }
    if (field instanceof Nested nested) {
      try {
        return nested.open(Limits.RECORD_BYTES);
      } catch (IOException e) {
        return "(nested value)";
      }
    }
    return field instanceof FlatAvro.Counted counted ? Long.valueOf(counted.count()) : field;
  }

  private Fields itemFields(byte[] value, Envelope envelope) {
    Fields fields = ItemFields.ofRow();
    try {
      read(value, envelope, fields);
      return fields;
    } catch (UnreadableException e) {
      return itemFieldsIn(unwrap(RecordType.ITEM, value, envelope, e));
    }
  }

  private static Fields itemFieldsIn(Unwrapped content) {
    Fields fields = ItemFields.ofRow();
    try {
      content.forEach(outer -> outer.forEach(fields), fields);
      return fields;
    } catch (UnreadableException e) {
      throw content.explain(e);
    }
  }

  /** Opens a record whose top level was refused. Without an envelope, the refusal stands. */
  private Unwrapped unwrap(
      RecordType type, byte @Nullable [] value, Envelope envelope, UnreadableException refusal) {
    if (refusal.refusal().reason() != Reason.INVALID_FIELD) {
      throw refusal;
    }
    Unwrapped content =
        new Unwrapped(type, topLevel(value, envelope), inner -> embedded(inner, envelope));
    if (!content.hadEnvelope()) {
      throw content.explain(refusal);
    }
    return content;
  }

  private Map<String, @Nullable Object> topLevel(byte @Nullable [] value, Envelope envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    read(value, envelope, fields::put);
    return fields;
  }

  /** The headers describe the outermost value only. */
  private Map<String, @Nullable Object> embedded(byte[] value, Envelope envelope) {
    return topLevel(value, new Envelope(envelope.topic(), Envelope.NONE.headers()));
  }

  private void read(
      byte @Nullable [] value, Envelope envelope, BiConsumer<String, @Nullable Object> fields) {
    if (value == null || value.length == 0) {
      throw new UnreadableException(
          Reason.MISSING_VALUE, "the record has no value; to erase a user, send type FORGET");
    }
    if (value.length > Limits.RECORD_BYTES) {
      throw tooLarge(value.length);
    }
    byte[] schemaId = envelope.header(Framing.VALUE_SCHEMA_ID);
    // Confluent's JSON serializer sets the header too, and clients copy it from other records.
    if (schemaId != null && !isJson(value)) {
      readByHeader(value, schemaId, envelope).forEach(fields);
      return;
    }
    try {
      readByFirstBytes(value, envelope, fields);
    } catch (UnreadableException e) {
      if (APICURIO_IDS.stream().anyMatch(name -> envelope.header(name) != null)
          && e.refusal().reason() != Reason.INVALID_FIELD) {
        throw unknownSchema(
            "the value cannot be read, and its schema id is in an Apicurio header; give the producer"
                + " apicurio.registry.headers.enabled=false and apicurio.registry.as-confluent=true");
      }
      throw e;
    }
  }

  private void readByFirstBytes(
      byte[] value, Envelope envelope, BiConsumer<String, @Nullable Object> fields) {
    if (value[0] == Framing.CONFLUENT_MAGIC) {
      FlatAvro.read(
          schemas.ofValuePrefix(value, envelope), value, Framing.CONFLUENT_HEADER, fields);
    } else if (value.length >= 2 && ByteBuffer.wrap(value).getShort() == Framing.SINGLE_MAGIC) {
      FlatAvro.read(WriterSchemas.ofFingerprint(value), value, Framing.SINGLE_HEADER, fields);
    } else {
      FlatJson.read(value, fields);
    }
  }

  /**
   * Bare Avro often begins with a zero, as a prefix does, so the header has the first say. A value
   * that does not fit it may still have a prefix of its own, under a header that was copied.
   */
  private Map<String, @Nullable Object> readByHeader(
      byte[] value, byte[] schemaId, Envelope envelope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    try {
      FlatAvro.read(schemas.ofValueHeader(schemaId, envelope), value, 0, fields::put);
    } catch (UnreadableException byHeader) {
      fields.clear();
      try {
        readByFirstBytes(value, envelope, fields::put);
      } catch (UnreadableException byPrefix) {
        throw byHeader;
      }
    }
    return fields;
  }

  private static boolean isJson(byte[] value) {
    try {
      FlatJson.read(value, (name, field) -> {});
      return true;
    } catch (UnreadableException e) {
      return false;
    }
  }

  /** Returns the refusal of a record of this many bytes. */
  public static UnreadableException tooLarge(long size) {
    return new UnreadableException(
        Reason.TOO_LARGE, "the record has " + size + " bytes; the limit is " + Limits.RECORD_BYTES);
  }
}
