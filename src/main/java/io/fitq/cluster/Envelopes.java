package io.fitq.cluster;

import io.fitq.wire.Envelope;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** Hands Kafka's headers to the readers, which know nothing of Kafka. */
public final class Envelopes {
  private Envelopes() {}

  /** Returns what a reader needs to know of a record besides its value. */
  public static Envelope of(String topic, Headers headers) {
    return new Envelope(
        topic,
        name -> {
          Header header = headers.lastHeader(name);
          return header == null ? null : header.value();
        });
  }
}
