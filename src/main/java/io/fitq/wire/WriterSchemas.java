package io.fitq.wire;

import static io.fitq.wire.UnreadableException.malformed;
import static io.fitq.wire.UnreadableException.unknownSchema;

import io.fitq.avro.KnownSchemas;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds the Avro schema that a prefix or a header names. */
final class WriterSchemas {
  private static final String KEY = "key";
  private static final String VALUE = "value";

  private final @Nullable SchemaRegistry registry;

  WriterSchemas(@Nullable SchemaRegistry registry) {
    this.registry = registry;
  }

  Schema ofValueHeader(byte[] header, Delivery delivery) {
    return record(ofHeader(VALUE, header, delivery));
  }

  Schema ofValuePrefix(byte[] value, Delivery delivery) {
    return record(ofPrefix(VALUE, value, delivery));
  }

  Schema ofKeyHeader(byte[] header, Delivery delivery) {
    return ofHeader(KEY, header, delivery);
  }

  Schema ofKeyPrefix(byte[] key, Delivery delivery) {
    return ofPrefix(KEY, key, delivery);
  }

  static Schema ofFingerprint(byte[] value) {
    if (value.length < Framing.SINGLE_HEADER) {
      throw malformed("the value starts like Avro single-object encoding, but has no fingerprint");
    }
    long fingerprint = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    Schema schema = KnownSchemas.find(fingerprint);
    if (schema != null) {
      return schema;
    }
    throw unknownSchema(
        "no schema in schemas/ has the fingerprint "
            + Long.toHexString(fingerprint)
            + "; write with that file unchanged, or use a registry");
  }

  private Schema ofHeader(String part, byte[] header, Delivery delivery) {
    boolean isId =
        header.length >= Framing.CONFLUENT_HEADER && header[0] == Framing.CONFLUENT_MAGIC;
    if (!isId && (header.length < Framing.GUID_HEADER || header[0] != Framing.GUID_MAGIC)) {
      throw malformed("the __" + part + "_schema_id header holds neither a schema id nor a GUID");
    }
    if (registry == null) {
      throw unknownSchema(
          "the record has a __" + part + "_schema_id header, but schemaRegistry.url is not set");
    }
    ByteBuffer bytes = ByteBuffer.wrap(header).position(1);
    return isId
        ? registry.schema(bytes.getInt(), delivery.topic(), part)
        : registry.schema(new UUID(bytes.getLong(), bytes.getLong()));
  }

  private Schema ofPrefix(String part, byte[] bytes, Delivery delivery) {
    if (bytes.length < Framing.CONFLUENT_HEADER) {
      throw malformed("the " + part + " starts like Confluent framing, but has no schema id");
    }
    if (registry == null) {
      throw unknownSchema(
          "the " + part + " has Confluent framing, but schemaRegistry.url is not set");
    }
    return registry.schema(ByteBuffer.wrap(bytes).getInt(1), delivery.topic(), part);
  }

  private static Schema record(Schema schema) {
    if (schema.getType() != Schema.Type.RECORD) {
      throw unknownSchema(
          "the value's schema is of the type " + schema.getType().getName() + ", not a record");
    }
    return schema;
  }
}
