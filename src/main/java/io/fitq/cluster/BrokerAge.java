package io.fitq.cluster;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.LoggerFactory;

/** Judges a cluster by what it can do: brokers do not tell a client their version. */
public final class BrokerAge {
  /** The first Kafka with the transactions that Streams' exactly-once processing uses. */
  static final String OLDEST = "2.5";

  /** What Streams itself sets on its consumer under exactly-once. */
  private static final String REQUIRE_STABLE_OFFSETS =
      "internal.throw.on.fetch.stable.offset.unsupported";

  private BrokerAge() {}

  /** Refuses a cluster that is too old, and warns of one that has no topic ids. */
  public static void check(Cluster cluster, TopicDescription events) {
    // Topic ids came with Kafka 2.8.
    if (hasId(events)) {
      return;
    }
    Consumer<byte[], byte[]> probe =
        cluster.consumer(
            Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                cluster.applicationId(),
                REQUIRE_STABLE_OFFSETS,
                true));
    try {
      cluster.explained(() -> probe.committed(Set.of(new TopicPartition(events.name(), 0))));
    } finally {
      probe.close(CloseOptions.timeout(Duration.ZERO));
    }
    LoggerFactory.getLogger(BrokerAge.class)
        .warn(
            "The cluster has no topic ids. If {} is ever deleted and created anew, new events are"
                + " rejected as ALREADY_READ until the service is reset; see docs/operations.md",
            events.name());
  }

  private static boolean hasId(TopicDescription topic) {
    return topic.topicId() != null && !topic.topicId().equals(Uuid.ZERO_UUID);
  }
}
