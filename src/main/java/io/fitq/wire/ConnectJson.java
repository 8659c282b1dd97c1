package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import io.fitq.session.Limits;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Kafka Connect's JsonConverter writes with schemas enabled: a schema and a payload. */
final class ConnectJson {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";

  private ConnectJson() {}

  /** The schema is null if the connector gave the record none. */
  static boolean is(Map<String, @Nullable Object> fields) {
    Object schema = Names.first(fields, "schema");
    return (schema == null || schema instanceof Nested)
        && Names.has(fields, "schema")
        && Names.has(fields, "payload");
  }

  /**
   * Returns the payload, an object as a {@link Struct}, with its Base64 decoded as the schema says.
   */
  static @Nullable Object payload(Map<String, @Nullable Object> envelope) {
    Map<?, ?> schema = schema(Names.only(envelope, "schema"));
    Object payload = Names.only(envelope, "payload");
    Map<String, @Nullable Object> struct =
        payload instanceof Nested nested ? nested.fields() : null;
    if (struct == null) {
      return typed(payload, schema);
    }
    if (schema.get("fields") instanceof List<?> fields) {
      for (Object field : fields) {
        if (field instanceof Map<?, ?> type && type.get("field") instanceof String name) {
          struct.computeIfPresent(name, (same, value) -> typed(value, type));
        }
      }
    }
    return new Struct(struct);
  }

  /** A payload that is an object. */
  record Struct(Map<String, @Nullable Object> fields) {}

  private static Map<?, ?> schema(@Nullable Object field) {
    try {
      return field instanceof Nested nested
              && nested.open(Limits.RECORD_BYTES) instanceof Map<?, ?> schema
          ? schema
          : Map.of();
    } catch (IOException e) {
      throw invalidField(
          "the Connect schema is nested more than " + Nested.MAX_DEPTH + " levels deep");
    }
  }

  /** What does not decode becomes a value that no field of ours takes. */
  private static @Nullable Object typed(@Nullable Object value, Map<?, ?> type) {
    if (!(value instanceof String text) || !"bytes".equals(type.get("type"))) {
      return value;
    }
    try {
      byte[] bytes = Base64.getDecoder().decode(text);
      if (!DECIMAL.equals(type.get("name"))) {
        return bytes;
      }
      Object scale = type.get("parameters") instanceof Map<?, ?> given ? given.get("scale") : null;
      return new Decimal(bytes, Integer.parseInt(String.valueOf(scale)));
    } catch (IllegalArgumentException e) {
      return new Decimal(new byte[0], 0);
    }
  }
}
