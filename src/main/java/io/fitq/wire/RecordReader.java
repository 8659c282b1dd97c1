package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static io.fitq.wire.UnreadableException.unknownSchema;

import io.fitq.crowd.Bulletin;
import io.fitq.items.LearntItem;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import io.fitq.step.Event;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads plain JSON, Avro single-object encoding and Confluent framing, told apart by the first
 * byte, and Avro whose schema is named in a Kafka header. Each method throws {@link
 * UnreadableException} on a bad record, and {@link RegistryException} if a good one has to wait for
 * the registry.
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
  public static String userId(byte @Nullable [] key, Delivery delivery) {
    byte[] fault = delivery.header(KeyReader.FAULT_HEADER);
    if (fault != null) {
      throw new UnreadableException(
          Reason.INVALID_KEY,
          new String(
              fault, 0, Math.min(fault.length, Limits.REJECTED_BYTES), StandardCharsets.UTF_8));
    }
    return Utf8Text.userId(key);
  }

  public Event event(byte @Nullable [] value) {
    return event(value, Delivery.NONE);
  }

  public Event event(byte @Nullable [] value, Delivery delivery) {
    Unwrapped content = unwrap(RecordType.EVENT, value, delivery);
    Event event;
    try {
      EventFields fields = new EventFields();
      content.forEach(fields);
      event = fields.event();
    } catch (UnreadableException e) {
      throw content.explain(e);
    }
    String id = event.eventId() == null ? content.cloudEventId() : null;
    return id != null
        ? event.withEventId(id)
        : EventIdentity.orFromHeaders(event, '_', delivery::text);
  }

  public CatalogItem item(String id, byte[] value, Delivery delivery) {
    CatalogItem item = row(id, value, delivery).taken();
    if (item == null) {
      throw invalidField("b, the difficulty, is missing, and the trait does not have learnItems");
    }
    return item;
  }

  /** Like {@link #item}, but the record may leave the item's curve open. */
  public ListedItem row(String id, byte[] value, Delivery delivery) {
    return ItemFields.row(id, itemFields(value, delivery));
  }

  public LearntItem learntItem(byte[] value, Delivery delivery) {
    Fields fields = ItemFields.ofEstimate();
    fields(value, delivery).forEach(fields);
    return ItemFields.learnt(fields);
  }

  public Bulletin bulletin(byte[] value, Delivery delivery) {
    return CrowdRecords.bulletin(crowdFields(value, delivery));
  }

  /** Like {@link #fields}, for a study's record, which may be larger than any input. */
  public Map<String, @Nullable Object> crowdFields(byte[] value, Delivery delivery) {
    return value.length == 0 ? fields(value, delivery) : byFirstBytes(value, delivery);
  }

  /** Says whether a value is the marker that ends an import. */
  public boolean isMarker(byte[] value, Delivery delivery) {
    return Boolean.TRUE.equals(itemFields(value, delivery).flag("endOfImport"));
  }

  /** Returns any record's fields in order, without judging them. */
  public Map<String, @Nullable Object> fields(byte @Nullable [] value) {
    return fields(value, Delivery.NONE);
  }

  public Map<String, @Nullable Object> fields(byte @Nullable [] value, Delivery delivery) {
    if (value == null || value.length == 0) {
      throw new UnreadableException(
          Reason.MISSING_VALUE, "the record has no value; to erase a user, send type FORGET");
    }
    if (value.length > Limits.RECORD_BYTES) {
      throw tooLarge(value.length);
    }
    byte[] schemaId = delivery.header(Framing.VALUE_SCHEMA_ID);
    if (schemaId != null) {
      return byHeader(value, schemaId, delivery);
    }
    try {
      return byFirstBytes(value, delivery);
    } catch (UnreadableException e) {
      if (APICURIO_IDS.stream().anyMatch(name -> delivery.header(name) != null)) {
        throw unknownSchema(
            "the value cannot be read, and its schema id is in an Apicurio header; give the producer"
                + " apicurio.registry.headers.enabled=false and apicurio.registry.as-confluent=true");
      }
      throw e;
    }
  }

  private Fields itemFields(byte[] value, Delivery delivery) {
    Unwrapped content = unwrap(RecordType.ITEM, value, delivery);
    try {
      Fields fields = ItemFields.ofRow();
      content.forEach(fields);
      return fields;
    } catch (UnreadableException e) {
      throw content.explain(e);
    }
  }

  /** The headers describe the outermost value only. */
  private Unwrapped unwrap(RecordType type, byte @Nullable [] value, Delivery delivery) {
    return new Unwrapped(
        type,
        fields(value, delivery),
        inner -> fields(inner, new Delivery(delivery.topic(), Delivery.NONE.headers())));
  }

  private Map<String, @Nullable Object> byFirstBytes(byte[] value, Delivery delivery) {
    if (value[0] == Framing.CONFLUENT_MAGIC) {
      return object(
          BoundedAvro.read(
              schemas.ofValuePrefix(value, delivery), value, Framing.CONFLUENT_HEADER));
    }
    if (value.length >= 2 && ByteBuffer.wrap(value).getShort() == Framing.SINGLE_MAGIC) {
      return object(
          BoundedAvro.read(WriterSchemas.ofFingerprint(value), value, Framing.SINGLE_HEADER));
    }
    return object(PlainJson.read(value));
  }

  /**
   * Bare Avro often begins with a zero, as a prefix does, so the header comes before a prefix. But
   * Confluent's JSON serializer sets the header too, and clients copy it from other records.
   */
  private Map<String, @Nullable Object> byHeader(byte[] value, byte[] schemaId, Delivery delivery) {
    try {
      return object(PlainJson.read(value));
    } catch (UnreadableException notJson) {
      try {
        return object(BoundedAvro.read(schemas.ofValueHeader(schemaId, delivery), value, 0));
      } catch (UnreadableException byHeader) {
        try {
          return byFirstBytes(value, delivery);
        } catch (UnreadableException byPrefix) {
          throw byHeader;
        }
      }
    }
  }

  private static Map<String, @Nullable Object> object(@Nullable Object value) {
    Map<String, @Nullable Object> fields = Fields.ofObject(value);
    if (fields == null) {
      throw UnreadableException.malformed(
          "the value must be a JSON object such as {\"response\":true}, or Avro");
    }
    return fields;
  }

  /** Returns the refusal of a record of this many bytes. */
  public static UnreadableException tooLarge(long size) {
    return new UnreadableException(
        Reason.TOO_LARGE, "the record has " + size + " bytes; the limit is " + Limits.RECORD_BYTES);
  }
}
