package io.fitq.cluster;

import io.fitq.wire.Delivery;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** Hands Kafka's headers to the readers, which know nothing of Kafka. */
public final class Deliveries {
  private Deliveries() {}

  /** Returns what a reader needs to know of a record besides its value. */
  public static Delivery of(String topic, Headers headers) {
    return new Delivery(
        topic,
        name -> {
          Header header = headers.lastHeader(name);
          return header == null ? null : header.value();
        });
  }
}
