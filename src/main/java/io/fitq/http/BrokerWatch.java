package io.fitq.http;

import io.fitq.cluster.Cluster;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Tells whether Kafka still answers. Streams stays RUNNING when every broker is gone. */
final class BrokerWatch implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final Duration SILENCE = Duration.ofSeconds(8);

  private final Admin admin;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "fitq-broker-watch"));

  /** The service has just checked its topics, so Kafka counts as heard. */
  private volatile long heardAt = System.nanoTime();

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  BrokerWatch(Cluster cluster) {
    this.admin = cluster.admin();
    timer.scheduleWithFixedDelay(this::ask, 0, PAUSE.toMillis(), TimeUnit.MILLISECONDS);
  }

  boolean isReachable() {
    return System.nanoTime() - heardAt < SILENCE.toNanos();
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as silence.
  private void ask() {
    admin
        .describeCluster(new DescribeClusterOptions().timeoutMs((int) SILENCE.toMillis()))
        .clusterId()
        .thenApply(id -> heardAt = System.nanoTime());
  }
}
