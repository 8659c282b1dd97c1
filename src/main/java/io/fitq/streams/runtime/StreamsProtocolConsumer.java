package io.fitq.streams.runtime;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.internals.AsyncKafkaConsumer;
import org.apache.kafka.clients.consumer.internals.StreamsRebalanceData;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.internals.ConsumerWrapper;

/**
 * Puts a thread's consumer under {@link Backpressure} where {@code group.protocol} is streams.
 * There Streams asks no supplier for it, and this wrapper is the only way in.
 */
public final class StreamsProtocolConsumer extends ConsumerWrapper {
  @SuppressWarnings("NullAway.Init") // Streams calls wrapConsumer first.
  private Consumer<byte[], byte[]> held;

  @Override
  public void wrapConsumer(
      AsyncKafkaConsumer<byte[], byte[]> consumer,
      Map<String, Object> config,
      Optional<StreamsRebalanceData> rebalance) {
    super.wrapConsumer(consumer, config, rebalance);
    held = new Backpressure(consumer, System::nanoTime).asClient();
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    return held.poll(timeout);
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    held.pause(partitions);
  }
}
