package io.fitq.wire;

import io.fitq.session.Limits;
import io.fitq.session.Refusal.Reason;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Strict UTF-8. Java's own decoding patches bad bytes, and would make two ids into one. */
public final class Utf8Text {
  private static final char REPLACEMENT = 0xFFFD;

  private Utf8Text() {}

  /** Returns the text, or null if the bytes are not UTF-8. */
  public static @Nullable String decode(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    boolean patched =
        text.indexOf(REPLACEMENT) >= 0
            && !Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8));
    return patched ? null : text;
  }

  /** Returns the user id in a record's key, or throws {@link UnreadableException}. */
  public static String userId(byte @Nullable [] key) {
    if (key == null || key.length == 0) {
      throw new UnreadableException(
          Reason.MISSING_KEY, "the record has no key; send the user id as its key");
    }
    // A leading zero is Confluent framing: a key serializer for Avro was left switched on.
    String userId = key.length > Limits.ID_BYTES || key[0] == 0 ? null : decode(key);
    if (userId == null) {
      throw new UnreadableException(
          Reason.INVALID_KEY,
          "the key must be the user id as plain UTF-8 of at most "
              + Limits.ID_BYTES
              + " bytes; for Avro or a binary number, set keyFormat to avro, long or int");
    }
    return userId;
  }
}
