package io.fitq.streams;

import io.fitq.cluster.Deliveries;
import io.fitq.wire.Delivery;
import io.fitq.wire.Framing;
import io.fitq.wire.KeyReader;
import io.fitq.wire.Origin;
import io.fitq.wire.UnreadableException;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/** Gives each event its plain key, the user id in UTF-8, before anything goes by that key. */
final class PlainKeys {
  private final KeyReader reader;
  private final RegistryWait registryWait;

  PlainKeys(Shared shared) {
    this.reader = shared.connection().reader().keys();
    this.registryWait = shared.registryWait();
  }

  /** Returns the event with its plain key, or else with the cause of its rejection in a header. */
  Record<byte[], byte[]> apply(Record<byte[], byte[]> event, Origin origin) {
    byte[] key = event.key();
    if (key == null) {
      return event;
    }
    Delivery delivery = Deliveries.of(origin.topic(), event.headers());
    try {
      byte[] plain = registryWait.until(() -> reader.plain(key, delivery));
      return plain == key
          ? event
          : event.withKey(plain).withHeaders(copy(event.headers()).remove(Framing.KEY_SCHEMA_ID));
    } catch (UnreadableException e) {
      byte[] cause = e.refusal().message().getBytes(StandardCharsets.UTF_8);
      return event.withHeaders(copy(event.headers()).add(KeyReader.FAULT_HEADER, cause));
    }
  }

  private static Headers copy(Headers headers) {
    return new RecordHeaders(headers.toArray());
  }
}
