package io.fitq.streams;

import io.fitq.cluster.Cluster;
import io.fitq.streams.runtime.Backpressure;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells when the second stages have applied their news, and this instance has followed what they
 * published. It goes by offsets, so it need not know which instance runs a stage.
 */
final class StageWatch implements Backpressure.Downstream, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StageWatch.class);

  private static final long LONGEST_PAUSE_MILLIS = 100;

  /** Streams commits the offsets of further transaction markers within its commit interval. */
  private static final int NEWS_MARKERS = 4;

  private final GroupOffsets offsets;
  private final Set<String> inputs;
  private final int partitions;
  private final Set<TopicPartition> news = new HashSet<>();
  private final Map<TopicPartition, Long> followed;
  private final ExecutorService waiters =
      Executors.newCachedThreadPool(task -> new Thread(task, "fitq-stage-watch"));
  private volatile long movedAt = System.nanoTime();

  StageWatch(Shared shared, Set<String> inputs, int partitions, List<Stage.Names> stages) {
    Cluster cluster = shared.connection().cluster();
    this.offsets = new GroupOffsets(cluster);
    this.inputs = inputs;
    this.partitions = partitions;
    this.followed = shared.followed();
    for (Stage.Names stage : stages) {
      followed.put(new TopicPartition(shared.connection().topics().name(stage.published()), 0), 0L);
      for (int partition = 0; partition < partitions; partition++) {
        news.add(new TopicPartition(stage.newsTopic(cluster.applicationId()), partition));
      }
    }
  }

  @Override
  public boolean isFedBy(String topic) {
    return inputs.contains(topic);
  }

  @Override
  public Future<?> catchUp() {
    try {
      return waiters.submit(this::awaitBoth);
    } catch (RejectedExecutionException closed) {
      return CompletableFuture.completedFuture(null);
    }
  }

  @Override
  public long movedAt() {
    return movedAt;
  }

  @Override
  public void close() {
    waiters.shutdownNow();
    offsets.close();
  }

  private void awaitBoth() {
    try {
      await(news, NEWS_MARKERS, offsets::committed);
      // What is published may end in one marker for each task, which a follower never sees.
      await(followed.keySet(), partitions, () -> followed);
    } catch (InterruptedException | KafkaException e) {
      LOG.debug("cannot tell how far the stages are", e);
    }
  }

  /** Waits until a reader has reached the present ends of a log. */
  private void await(
      Set<TopicPartition> log, int markers, Supplier<Map<TopicPartition, Long>> reader)
      throws InterruptedException {
    Map<TopicPartition, Long> ends = offsets.ends(log);
    long least = Long.MAX_VALUE;
    for (long pause = 1; ; pause = Math.min(LONGEST_PAUSE_MILLIS, pause + 1)) {
      Map<TopicPartition, Long> reached = reader.get();
      long behind = 0;
      for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
        behind += Math.max(0, end.getValue() - markers - reached.getOrDefault(end.getKey(), 0L));
      }
      if (behind == 0) {
        return;
      }
      if (behind < least) {
        least = behind;
        movedAt = System.nanoTime();
      }
      Thread.sleep(pause);
    }
  }
}
