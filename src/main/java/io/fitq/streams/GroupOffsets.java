package io.fitq.streams;

import io.fitq.cluster.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Asks the brokers how long some partitions are, and how far the application has read. */
final class GroupOffsets implements AutoCloseable {
  private final Admin admin;
  private final String group;

  GroupOffsets(Cluster cluster) {
    this.group = cluster.applicationId();
    this.admin = cluster.admin();
  }

  /** Throws at once if a topic is missing, where {@link #ends} would hang until its time-out. */
  void require(String topic) {
    Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames());
  }

  Map<TopicPartition, Long> ends(Set<TopicPartition> partitions) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    Cluster.await(admin.listOffsets(request).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /** A partition of which nothing was committed may be missing. */
  Map<TopicPartition, Long> committed() {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .forEach((partition, at) -> offsets.put(partition, at == null ? 0 : at.offset()));
    return offsets;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
