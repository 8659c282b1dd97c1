package io.fitq.wire;

import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the service's rejections without its registry, which a client may not have been told of.
 */
public final class Rejections {
  private static final RecordReader READER = new RecordReader(null);

  private Rejections() {}

  /** Returns the fields of a rejection, whose schema has always been the same. */
  public static Map<String, @Nullable Object> fields(byte[] value) {
    if (!KeyShape.hasSchemaId(value)) {
      return READER.fields(value);
    }
    int length = value.length - Framing.CONFLUENT_HEADER;
    return READER.fields(
        ByteBuffer.allocate(Framing.SINGLE_HEADER + length)
            .put(Framing.singleObject(RecordType.REJECTION.fingerprint()))
            .put(value, Framing.CONFLUENT_HEADER, length)
            .array());
  }
}
