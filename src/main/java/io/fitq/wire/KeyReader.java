package io.fitq.wire;

import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Turns the key of an event into the plain one: the user id in UTF-8. */
public final class KeyReader {
  /** Carries the cause from where a key is read to where its event is rejected. */
  public static final String FAULT_HEADER = "fitq.keyFault";

  private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9][0-9]*+");
  private static final Pattern FURTHER_FIELD = Pattern.compile(", ?[^,=]++=|^(Struct)?\\{");
  private static final String ONE_FIELD = "the user id must be its only field";

  private final Set<KeyFormat> formats;
  private final WriterSchemas schemas;

  KeyReader(Set<KeyFormat> formats, WriterSchemas schemas) {
    this.formats = EnumSet.copyOf(formats);
    this.schemas = schemas;
  }

  /**
   * Returns the plain key: the same array if it is plain already, and then unchecked. Throws {@link
   * UnreadableException} if the key fits no format, and {@link RegistryException} if it has to wait
   * for the registry.
   */
  public byte[] plain(byte[] key, Delivery delivery) {
    if (key.length == 0 || key.length > Limits.RECORD_BYTES) {
      return key;
    }
    byte[] named = delivery.header(KeyFormat.HEADER);
    KeyFormat format = named != null ? named(named) : choose(key, delivery);
    if (format == KeyFormat.STRING) {
      return key;
    }
    byte[] plain;
    try {
      plain = checked(id(format, key, delivery)).getBytes(StandardCharsets.UTF_8);
    } catch (UnreadableException e) {
      throw invalid("the key cannot be read as " + format.text() + ": " + e.refusal().message());
    }
    KeyFormat inner = KeyShape.of(plain, Delivery.NONE);
    if (named == null && inner != KeyFormat.STRING) {
      throw invalid(
          "the id inside the key looks like %s, so it may be encoded twice; if that is the id, send the header %s=%s"
              .formatted(inner.description(), KeyFormat.HEADER, format.text()));
    }
    return plain;
  }

  private static KeyFormat named(byte[] header) {
    String name = new String(header, StandardCharsets.ISO_8859_1);
    for (KeyFormat format : KeyFormat.values()) {
      if (format.name().equalsIgnoreCase(name)) {
        return format;
      }
    }
    throw invalid(
        "the header "
            + KeyFormat.HEADER
            + " must be one of "
            + KeyFormat.print(EnumSet.allOf(KeyFormat.class)));
  }

  private KeyFormat choose(byte[] key, Delivery delivery) {
    if (formats.contains(KeyFormat.AVRO)
        && (KeyShape.hasSchemaId(key) || delivery.header(Framing.KEY_SCHEMA_ID) != null)) {
      return KeyFormat.AVRO;
    }
    KeyFormat shape = KeyShape.of(key, delivery);
    if (formats.contains(shape)) {
      return shape;
    }
    if (shape == KeyFormat.STRING && formats.contains(KeyFormat.JSON) && isWholeNumber(key)) {
      return KeyFormat.STRING;
    }
    KeyFormat binary =
        key.length == Long.BYTES
            ? KeyFormat.LONG
            : key.length == Integer.BYTES ? KeyFormat.INT : null;
    throw invalid(
        "keyFormat is %s, but the key has %d bytes and looks like %s; if it is, add %s to keyFormat%s"
            .formatted(
                KeyFormat.print(formats),
                key.length,
                shape.description(),
                shape.text(),
                binary != null && formats.contains(binary)
                    ? ". If it is a number, send the header "
                        + KeyFormat.HEADER
                        + "="
                        + binary.text()
                    : shape != KeyFormat.STRING
                        ? ". If it is the id itself, send the header "
                            + KeyFormat.HEADER
                            + "=string"
                        : ""));
  }

  private @Nullable Object id(KeyFormat format, byte[] key, Delivery delivery) {
    return switch (format) {
      case STRING -> text(key);
      case JSON -> json(key);
      case STRUCT -> struct(text(key));
      case LONG -> Long.valueOf(sized(key, Long.BYTES).getLong());
      case INT -> Integer.valueOf(sized(key, Integer.BYTES).getInt());
      case AVRO -> avro(key, delivery);
    };
  }

  private static @Nullable Object json(byte[] key) {
    if (!PlainJson.isOneValue(text(key))) {
      throw invalid("it is not valid JSON");
    }
    Object value = PlainJson.read(key);
    Map<String, @Nullable Object> fields = Fields.ofObject(value);
    return idIn(fields != null && ConnectJson.is(fields) ? ConnectJson.payload(fields) : value);
  }

  /** Connect escapes nothing, so an id that holds ",name=" cannot be told from a second field. */
  private static String struct(String key) {
    Matcher struct = KeyShape.STRUCT.matcher(key);
    if (!struct.matches() || struct.group(2) == null) {
      throw invalid("it is not of the form Struct{name=id}");
    }
    if (FURTHER_FIELD.matcher(struct.group(2)).find()) {
      throw invalid("it has several fields, or a nested one; " + ONE_FIELD);
    }
    if (key.startsWith("{") && struct.group(2).equals("null")) {
      throw invalid("the user id is null");
    }
    return struct.group(2);
  }

  /** As with values, the header has the first say, but may have been copied from elsewhere. */
  private @Nullable Object avro(byte[] key, Delivery delivery) {
    byte[] header = delivery.header(Framing.KEY_SCHEMA_ID);
    if (header != null) {
      try {
        return avro(schemas.ofKeyHeader(header, delivery), key, 0);
      } catch (UnreadableException e) {
        if (!KeyShape.hasSchemaId(key)) {
          throw e;
        }
      }
    }
    if (!KeyShape.hasSchemaId(key)) {
      throw invalid("it has no schema id");
    }
    return avro(schemas.ofKeyPrefix(key, delivery), key, Framing.CONFLUENT_HEADER);
  }

  private static @Nullable Object avro(Schema schema, byte[] key, int offset) {
    return idIn(BoundedAvro.read(schema, key, offset));
  }

  /** Returns a plain value as it is, and of an object its only field. */
  private static @Nullable Object idIn(@Nullable Object value) {
    if (!(value instanceof Map<?, ?> fields)) {
      return value;
    }
    if (fields.size() != 1) {
      throw invalid("it has " + fields.size() + " fields; " + ONE_FIELD);
    }
    return fields.values().iterator().next();
  }

  private static String checked(@Nullable Object given) {
    Object id = Fields.plain(given);
    if (id == null || !Fields.isText(id)) {
      throw invalid(Fields.mismatch("the user id", "a string or a whole number", id));
    }
    try {
      return Limits.checkId("the user id", id.toString());
    } catch (IllegalArgumentException e) {
      throw invalid(String.valueOf(e.getMessage()));
    }
  }

  /** Such a key is the same user in JSON and in plain text. */
  private static boolean isWholeNumber(byte[] key) {
    return WHOLE_NUMBER.matcher(new String(key, StandardCharsets.ISO_8859_1)).matches();
  }

  private static String text(byte[] key) {
    String text = Utf8Text.decode(key);
    if (text == null) {
      throw invalid("it is not UTF-8");
    }
    return text;
  }

  private static ByteBuffer sized(byte[] key, int bytes) {
    if (key.length != bytes) {
      throw invalid("it has " + key.length + " bytes, not " + bytes);
    }
    return ByteBuffer.wrap(key);
  }

  private static UnreadableException invalid(String explanation) {
    return new UnreadableException(Reason.INVALID_KEY, explanation);
  }
}
