package io.fitq.streams;

import io.fitq.session.Limits;
import io.fitq.state.Place;
import io.fitq.wire.Origin;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * An event on its user's partition.
 *
 * @param topicId a digest of the id of the topic that it was written to
 * @param size the bytes of key, value and headers as the producer wrote them
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
record Arrival(byte @Nullable [] value, Origin origin, int topicId, long size) {
  static Arrival of(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, Origin origin, int topicId) {
    long size = length(key) + length(value);
    for (Header header : headers) {
      // The two bytes for its lengths keep a flood of empty headers from counting as nothing.
      size += 2 + header.key().length() + length(header.value());
    }
    return new Arrival(value, origin, topicId, size);
  }

  boolean isTooLarge() {
    return size > Limits.RECORD_BYTES;
  }

  Place place() {
    return new Place(topicId, origin.partition(), origin.offset());
  }

  /**
   * Returns the id of the session that this event opens. It depends on the input alone, and the
   * timestamp keeps it apart from the ids of an earlier topic of the same name.
   */
  UUID sessionId(String userId, String trait) {
    String name =
        String.join(
            "/",
            origin.topic(),
            Integer.toString(origin.partition()),
            Long.toString(origin.offset()),
            Long.toString(origin.timestamp()),
            trait,
            userId);
    return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8));
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
