package io.fitq.faults;

import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The committed records of a run. */
interface Committed {
  /** Hands over all of a topic, each partition in order. */
  void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> action);
}
