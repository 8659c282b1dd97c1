package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;
import static io.fitq.wire.UnreadableException.malformed;
import static io.fitq.wire.UnreadableException.unknownSchema;
import static java.util.Objects.requireNonNullElse;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Event;
import io.fitq.session.Limits;
import io.fitq.session.Overrides;
import io.fitq.session.Refusal.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads plain JSON, Avro single-object encoding and Confluent framing, told apart by the first
 * byte. Each method throws {@link UnreadableException} on a bad record, and {@link
 * RegistryException} if a good one has to wait for the registry.
 */
public final class RecordReader {
  private static final List<RecordType> TYPES = List.of(RecordType.values());
  private static final List<String> EVENT_FIELDS =
      RecordType.EVENT.schema().getFields().stream().map(Schema.Field::name).toList();

  /** What the key says already, and what a record copied from {@code fitq tail} carries. */
  private static final Set<String> IGNORED_ON_ITEMS = Set.of("id", "itemId", "trait", "key");

  private final @Nullable SchemaRegistry registry;

  public RecordReader(@Nullable SchemaRegistry registry) {
    this.registry = registry;
  }

  public Event event(byte @Nullable [] value) {
    Fields fields = new Fields(RecordType.EVENT, RecordReader::refuseNearMiss);
    read(value, fields);
    try {
      return new Event(
          eventType(fields.text("type")),
          requireNonNullElse(fields.text("trait"), Event.DEFAULT_TRAIT),
          fields.flag("response"),
          fields.number("difficulty"),
          fields.text("itemId"),
          fields.text("sessionId"),
          fields.count("step"),
          fields.text("eventId"),
          new Overrides(
              fields.number("epsilon"),
              fields.number("delta"),
              fields.count("budget"),
              fields.number("initialEstimate")));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  public CatalogItem item(String id, byte[] value) {
    Fields fields = itemFields(value);
    Double difficulty = fields.number("b");
    if (difficulty == null) {
      throw invalidField("b, the difficulty, is missing");
    }
    String group = fields.text("group");
    try {
      return new CatalogItem(
          Limits.checkId("itemId", id),
          new Item(
              requireNonNullElse(fields.number("a"), 1.0),
              difficulty,
              requireNonNullElse(fields.number("c"), 0.0),
              requireNonNullElse(fields.number("d"), 1.0)),
          group == null || group.isEmpty() ? null : Limits.checkId("group", group));
    } catch (IllegalArgumentException e) {
      throw invalidField(String.valueOf(e.getMessage()));
    }
  }

  /** Says whether a value is the marker that ends an import. */
  public boolean isMarker(byte[] value) {
    return Boolean.TRUE.equals(itemFields(value).flag("endOfImport"));
  }

  /** Returns any record's top-level fields in order, without judging them. */
  public Map<String, @Nullable Object> fields(byte @Nullable [] value) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    read(value, fields::put);
    return fields;
  }

  private Fields itemFields(byte[] value) {
    Fields fields =
        new Fields(
            RecordType.ITEM,
            name -> {
              // Names of one letter have no near misses, and an ignored slope is a wrong item.
              if (!IGNORED_ON_ITEMS.contains(name)) {
                throw invalidField(
                    Fields.excerpt(name) + " is not a field of an item; use a, b, c, d and group");
              }
            });
    read(value, fields);
    return fields;
  }

  private void read(byte @Nullable [] value, BiConsumer<String, @Nullable Object> fields) {
    if (value == null || value.length == 0) {
      throw new UnreadableException(
          Reason.MISSING_VALUE, "the record has no value; to erase a user, send type FORGET");
    }
    if (value.length > Limits.RECORD_BYTES) {
      throw tooLarge(value.length);
    }
    if (value[0] == Framing.CONFLUENT_MAGIC) {
      FlatAvro.read(registered(value), value, Framing.CONFLUENT_HEADER, fields);
    } else if (value.length >= 2 && ByteBuffer.wrap(value).getShort() == Framing.SINGLE_MAGIC) {
      FlatAvro.read(fingerprinted(value), value, Framing.SINGLE_HEADER, fields);
    } else {
      FlatJson.read(value, fields);
    }
  }

  /** Returns the refusal of a record of this many bytes. */
  public static UnreadableException tooLarge(long size) {
    return new UnreadableException(
        Reason.TOO_LARGE, "the record has " + size + " bytes; the limit is " + Limits.RECORD_BYTES);
  }

  private Schema registered(byte[] value) {
    if (value.length < Framing.CONFLUENT_HEADER) {
      throw malformed("the value starts like Confluent framing, but has no schema id");
    }
    if (registry == null) {
      throw unknownSchema("the value has Confluent framing, but schemaRegistry.url is not set");
    }
    return registry.schema(ByteBuffer.wrap(value).getInt(1));
  }

  private static Schema fingerprinted(byte[] value) {
    if (value.length < Framing.SINGLE_HEADER) {
      throw malformed("the value starts like Avro single-object encoding, but has no fingerprint");
    }
    long fingerprint = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    for (RecordType type : TYPES) {
      if (type.fingerprint() == fingerprint) {
        return type.schema();
      }
    }
    throw unknownSchema(
        "no schema in schemas/ has the fingerprint "
            + Long.toHexString(fingerprint)
            + "; write with that file unchanged, or use a registry");
  }

  private static Event.Type eventType(@Nullable String name) {
    try {
      return name == null ? Event.Type.RESPONSE : Event.Type.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw invalidField(
          "type must be RESPONSE, START, SKIP, CLOSE or FORGET, but is "
              + Fields.excerpt(String.valueOf(name)));
    }
  }

  private static void refuseNearMiss(String name) {
    // A client may send a whole query back with its response added.
    if (RecordType.QUERY.schema().getField(name) != null) {
      return;
    }
    Optional<String> meant =
        name.equalsIgnoreCase("item") ? Optional.of("itemId") : NearMiss.of(name, EVENT_FIELDS);
    if (meant.isPresent()) {
      throw invalidField(name + " is not a field; spell it " + meant.get() + ", or rename it");
    }
  }
}
