package io.fitq.service;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.service.StartUp.Wait;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.ThreadMetadata;

/** Finds out why Kafka Streams, once started, does not run yet. */
final class StreamsWait {
  private static final int PROBE_TIMEOUT_MS = 3000;
  private static final Duration PROBE_INTERVAL = Duration.ofSeconds(5);

  private final KafkaStreams streams;
  private final Cluster cluster;
  private final Restoration restoration = new Restoration();
  private long probedAt = System.nanoTime();
  private boolean reachable = true;

  /** Call it before Streams starts. */
  StreamsWait(KafkaStreams streams, Cluster cluster) {
    this.streams = streams;
    this.cluster = cluster;
    streams.setGlobalStateRestoreListener(restoration);
  }

  static Wait forKafka(Cluster cluster) {
    return new Wait(
        "for Kafka at " + cluster.properties().get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG),
        "it has not answered yet");
  }

  Wait whileStarting() {
    return isReachable()
        ? new Wait("for the catalogs to load", restoration.progress())
        : forKafka(cluster);
  }

  Wait onceStarted() {
    if (!isReachable()) {
      return forKafka(cluster);
    }
    if (restoration.isUnderWay()) {
      return new Wait("for the state to be restored from the changelog", restoration.progress());
    }
    if (hasJoined()) {
      return new Wait("for this instance's partitions and their stores to open", "");
    }
    return new Wait(
        "to join the consumer group " + cluster.applicationId(),
        "if an instance was killed, Kafka first lets its session time out, by default in 10 s");
  }

  private boolean hasJoined() {
    return streams.metadataForLocalThreads().stream()
        .map(ThreadMetadata::threadState)
        .anyMatch("PARTITIONS_ASSIGNED"::equals);
  }

  /** Streams retries in silence when the brokers go away, so ask them now and then. */
  private boolean isReachable() {
    if (System.nanoTime() - probedAt > PROBE_INTERVAL.toNanos()) {
      reachable = answers();
      probedAt = System.nanoTime();
    }
    return reachable;
  }

  private boolean answers() {
    try {
      Admin admin = cluster.admin();
      try {
        Cluster.await(
            admin
                .describeCluster(new DescribeClusterOptions().timeoutMs(PROBE_TIMEOUT_MS))
                .nodes());
        return true;
      } finally {
        admin.close(Duration.ZERO);
      }
    } catch (TimeoutException | ClusterException e) {
      return false;
    } catch (KafkaException e) {
      // A refusal is an answer too.
      return true;
    }
  }
}
