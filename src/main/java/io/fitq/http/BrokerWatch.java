package io.fitq.http;

import io.fitq.cluster.AdminPoller;
import io.fitq.cluster.Cluster;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Tells whether Kafka still answers. Streams stays RUNNING when every broker is gone. */
final class BrokerWatch implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final Duration SILENCE = Duration.ofSeconds(8);

  private final AdminPoller poller;

  /** The service has just checked its topics, so Kafka counts as heard. */
  private volatile long heardAt = System.nanoTime();

  BrokerWatch(Cluster cluster) {
    this.poller = new AdminPoller(cluster, "fitq-broker-watch", PAUSE, this::ask);
  }

  boolean isReachable() {
    return System.nanoTime() - heardAt < SILENCE.toNanos();
  }

  @Override
  public void close() {
    poller.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as silence.
  private void ask(Admin admin) {
    admin
        .describeCluster(new DescribeClusterOptions().timeoutMs((int) SILENCE.toMillis()))
        .clusterId()
        .thenApply(id -> heardAt = System.nanoTime());
  }
}
