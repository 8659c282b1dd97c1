package io.fitq.wire;

import io.fitq.session.Limits;
import java.io.IOException;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** Tells from its bytes how a key was probably written. An ordinary key costs a few comparisons. */
public final class KeyShape {
  /** Connect prints a struct with its name in front, and a record without a schema as a map. */
  static final Pattern STRUCT = Pattern.compile("(?s)(?:Struct)?\\{([^=]++)=(.*)}|Struct\\{}");

  /** The number 1 as Avro writes it. */
  private static final byte SECOND_BRANCH = 2;

  private KeyShape() {}

  /** Returns {@link KeyFormat#STRING} for a key that looks like nothing else. */
  public static KeyFormat of(byte[] key, Delivery delivery) {
    if (key.length == 0 || key.length > Limits.RECORD_BYTES) {
      return KeyFormat.STRING;
    }
    boolean namesSchema = delivery.header(Framing.KEY_SCHEMA_ID) != null;
    if (namesSchema && isAvroString(key, 0)) {
      return KeyFormat.AVRO;
    }
    // A number's first byte may pass for JSON's white space.
    KeyFormat structured = key[0] < ' ' ? null : structured(key);
    if (structured != null) {
      return structured;
    }
    if ((key.length == Long.BYTES || key.length == Integer.BYTES) && !isText(key)) {
      return key.length == Long.BYTES ? KeyFormat.LONG : KeyFormat.INT;
    }
    return hasSchemaId(key) || (namesSchema && isAvroId(key)) ? KeyFormat.AVRO : KeyFormat.STRING;
  }

  static boolean hasSchemaId(byte[] key) {
    return key.length > Framing.CONFLUENT_HEADER && key[0] == Framing.CONFLUENT_MAGIC;
  }

  /** Says whether the bytes are an Avro number or string, perhaps in a union after null. */
  private static boolean isAvroId(byte[] key) {
    int start = key.length > 1 && key[0] == SECOND_BRANCH ? 1 : 0;
    return isAvroString(key, start)
        || startsWithNumber(key, start, (number, bytesLeft) -> bytesLeft == 0);
  }

  private static boolean isAvroString(byte[] key, int start) {
    return startsWithNumber(key, start, (length, bytesLeft) -> length == bytesLeft.longValue());
  }

  private static boolean startsWithNumber(byte[] key, int start, BiPredicate<Long, Integer> fits) {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(key, start, key.length - start, null);
    try {
      return fits.test(in.readLong(), in.remainingBytes());
    } catch (IOException e) {
      return false;
    }
  }

  private static @Nullable KeyFormat structured(byte[] key) {
    int end = key.length - 1;
    while (end > 0 && (key[end] == ' ' || key[end] == '\n' || key[end] == '\r')) {
      end--;
    }
    String text =
        key[end] == '"' || key[end] == '}' || key[end] == ']' ? Utf8Text.decode(key) : null;
    if (text == null) {
      return null;
    }
    if (PlainJson.isOneValue(text)) {
      return KeyFormat.JSON;
    }
    return STRUCT.matcher(text).matches() ? KeyFormat.STRUCT : null;
  }

  /** Says whether the bytes are UTF-8 without control characters. */
  private static boolean isText(byte[] key) {
    for (byte letter : key) {
      if (letter < ' ' || letter > '~') {
        String text = Utf8Text.decode(key);
        return text != null && text.chars().noneMatch(Character::isISOControl);
      }
    }
    return true;
  }
}
