package io.fitq.streams;

import io.fitq.cluster.Envelopes;
import io.fitq.wire.Envelope;
import io.fitq.wire.Framing;
import io.fitq.wire.KeyFormat;
import io.fitq.wire.KeyReader;
import io.fitq.wire.KeyShape;
import io.fitq.wire.Origin;
import io.fitq.wire.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each event its plain key, the user id in UTF-8, before anything goes by that key. It warns
 * of keys that look as if they were still encoded, since each of them is a second user.
 */
final class PlainKeys {
  private static final Logger LOG = LoggerFactory.getLogger(PlainKeys.class);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final KeyReader reader;
  private final RegistryWait registryWait;
  private final Observer observer;

  /** For each format, the time before which it is not logged again. */
  private final AtomicLongArray quietUntil = new AtomicLongArray(KeyFormat.values().length);

  PlainKeys(Shared shared) {
    this.reader = shared.connection().reader().keys();
    this.registryWait = shared.registryWait();
    this.observer = shared.observer();
  }

  /** Returns the event with its plain key, or else with the cause of its rejection in a header. */
  Record<byte[], byte[]> apply(Record<byte[], byte[]> event, Origin origin, long now) {
    byte[] key = event.key();
    if (key == null) {
      return event;
    }
    Envelope envelope = Envelopes.of(origin.topic(), event.headers());
    byte[] plain;
    try {
      plain = registryWait.until(() -> reader.plain(key, envelope));
    } catch (UnreadableException e) {
      byte[] cause = e.refusal().message().getBytes(StandardCharsets.UTF_8);
      return event.withHeaders(copy(event.headers()).add(KeyReader.FAULT_HEADER, cause));
    }
    if (plain != key) {
      watch(KeyShape.of(plain, Envelope.NONE), true, origin, now);
      return event.withKey(plain).withHeaders(copy(event.headers()).remove(Framing.KEY_SCHEMA_ID));
    }
    if (event.headers().lastHeader(KeyFormat.HEADER) == null) {
      watch(KeyShape.of(key, envelope), false, origin, now);
    }
    return event;
  }

  /** The log has the event's place and not its key, which a FORGET could not erase there. */
  @SuppressWarnings("EnumOrdinal") // Never stored.
  private void watch(KeyFormat shape, boolean decoded, Origin origin, long now) {
    if (shape == KeyFormat.STRING) {
      return;
    }
    observer.suspectKey(shape);
    long due = quietUntil.get(shape.ordinal());
    if (now >= due
        && quietUntil.compareAndSet(shape.ordinal(), due, now + BETWEEN_WARNINGS.toMillis())) {
      LOG.warn(
          "The key at offset {} of partition {} of {} looks like {}, but is taken as plain text. Its"
              + " event does not reach the user with the plain id, and as a FORGET it does not"
              + " erase that user. {}. This is logged at most once a minute",
          origin.offset(),
          origin.partition(),
          origin.topic(),
          shape.description(),
          decoded
              ? "It has been decoded once already, so its producer encodes it twice"
              : "Set keyFormat: "
                  + shape.text()
                  + ", or "
                  + shape.text()
                  + ",string if other producers write plain keys");
    }
  }

  private static Headers copy(Headers headers) {
    return new RecordHeaders(headers.toArray());
  }
}
