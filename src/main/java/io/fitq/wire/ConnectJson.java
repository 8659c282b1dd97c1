package io.fitq.wire;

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
    return (schema == null || schema instanceof Map)
        && Names.has(fields, "schema")
        && Names.has(fields, "payload");
  }

  /** Returns the payload, with its Base64 decoded as the schema says. */
  static @Nullable Object payload(Map<String, @Nullable Object> envelope) {
    Map<?, ?> schema = Names.only(envelope, "schema") instanceof Map<?, ?> given ? given : Map.of();
    Object payload = Names.only(envelope, "payload");
    Map<String, @Nullable Object> struct = Fields.ofObject(payload);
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
    return struct;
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
      return Decimal.of(bytes, Integer.parseInt(String.valueOf(scale)));
    } catch (IllegalArgumentException e) {
      return new Decimal.Unreadable();
    }
  }
}
