package io.fitq.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of whole topics, in no group. */
public final class TopicReader implements AutoCloseable {
  private final Cluster cluster;
  private final Consumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> endAtOpening;

  /** Opens the topics at their beginning; throws {@link ClusterException} if one is missing. */
  public TopicReader(Connection connection, List<String> topics) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : topics) {
      int count = connection.partitionsOf(topic);
      if (count == 0) {
        throw new ClusterException(
            "topic " + topic + " does not exist; start the service, or check topicPrefix");
      }
      for (int partition = 0; partition < count; partition++) {
        partitions.add(new TopicPartition(topic, partition));
      }
    }
    this.cluster = connection.cluster();
    this.consumer = cluster.consumer(Map.of());
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
    this.endAtOpening = cluster.explained(() -> consumer.endOffsets(partitions));
  }

  /** Hands over all that a topic holds now. */
  public static void readAll(
      Connection connection,
      String topic,
      java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> action) {
    try (TopicReader reader = new TopicReader(connection, List.of(topic))) {
      while (!reader.hasReadExisting()) {
        reader.poll(Duration.ofMillis(100)).forEach(action);
      }
    }
  }

  /** Skips all that was there when the reader was opened. */
  public void skipExisting() {
    endAtOpening.forEach(consumer::seek);
  }

  /** Says whether all that was there when the reader was opened has been returned. */
  public boolean hasReadExisting() {
    return cluster.explained(
        () ->
            endAtOpening.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue()));
  }

  public Iterable<ConsumerRecord<byte[], byte[]>> poll(Duration timeout) {
    return cluster.explained(() -> consumer.poll(timeout));
  }

  @Override
  public void close() {
    consumer.close();
  }
}
