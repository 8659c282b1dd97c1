package io.fitq.faults;

import io.fitq.cluster.Connection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.Producer;

/** A thread that writes events until it is closed, with a producer that outlasts every fault. */
final class WritingLoop implements AutoCloseable {
  final Producer<byte[], byte[]> producer;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile boolean stopping;

  WritingLoop(Connection connection) {
    this.producer = connection.cluster().producer(Map.of("delivery.timeout.ms", 600_000));
  }

  void start(String name, Runnable loop) {
    ended.completeAsync(
        () -> {
          loop.run();
          return null;
        },
        task -> new Thread(task, name).start());
  }

  boolean isStopping() {
    return stopping;
  }

  void fail(Throwable failure) {
    ended.completeExceptionally(failure);
  }

  /** Throws what has ended the thread, if anything has. */
  void requireAlive() {
    if (ended.isDone()) {
      ended.join();
    }
  }

  /** Waits for the thread, and until Kafka has every event. */
  @Override
  public void close() {
    stopping = true;
    try {
      ended.join();
    } finally {
      producer.close(Duration.ofMinutes(1));
    }
  }
}
