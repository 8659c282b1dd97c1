package io.fitq.streams;

import io.fitq.cluster.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the time up to which all input has been applied. A task's own lag would not do: an answer
 * for its users may wait on another instance's partition, and after that in the detour.
 */
final class CatchUpClock implements LongSupplier, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CatchUpClock.class);
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final int PROBE_POLLS = 20;

  private final Cluster cluster;
  private final String eventsTopic;
  private final String detourTopic;
  private final int partitions;
  private final GroupOffsets offsets;
  private final Consumer<byte[], byte[]> probe;
  private final Thread thread = new Thread(this::run, "fitq-catch-up");
  private volatile long caughtUpTo;

  CatchUpClock(Cluster cluster, String eventsTopic, String detourTopic, int partitions) {
    this.cluster = cluster;
    this.eventsTopic = eventsTopic;
    this.detourTopic = detourTopic;
    this.partitions = partitions;
    this.offsets = new GroupOffsets(cluster);
    this.probe =
        cluster.consumer(
            Map.of(
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1,
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50,
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 16_384));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public long getAsLong() {
    return caughtUpTo;
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    offsets.close();
    probe.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void run() {
    try {
      while (true) {
        advance();
      }
    } catch (InterruptedException | InterruptException e) {
      LOG.debug("stopped");
    }
  }

  private void advance() throws InterruptedException {
    try {
      long startedAt = System.currentTimeMillis();
      Map<TopicPartition, Long> events = endOffsets(eventsTopic);
      Thread.sleep(PAUSE.toMillis());
      awaitApplied(events);
      awaitApplied(endOffsets(detourTopic));
      caughtUpTo = startedAt;
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      // Until Streams has created the detour and found its coordinator, some errors are expected.
      if (e instanceof TimeoutException || !(e instanceof RetriableException)) {
        LOG.warn("No session expires for now: {}", cluster.explain(e).getMessage());
        Thread.sleep(10 * PAUSE.toMillis());
      }
      Thread.sleep(PAUSE.toMillis());
    }
  }

  private Map<TopicPartition, Long> endOffsets(String topic) {
    offsets.require(topic);
    Set<TopicPartition> all = new HashSet<>();
    for (int partition = 0; partition < partitions; partition++) {
      all.add(new TopicPartition(topic, partition));
    }
    Map<TopicPartition, Long> ends = offsets.ends(all);
    ends.values().removeIf(end -> end == 0);
    return ends;
  }

  private void awaitApplied(Map<TopicPartition, Long> ends) throws InterruptedException {
    while (!ends.isEmpty() && !isApplied(ends)) {
      Thread.sleep(PAUSE.toMillis());
    }
  }

  private boolean isApplied(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> committed = offsets.committed();
    Map<TopicPartition, Long> behind = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          long offset = committed.getOrDefault(partition, 0L);
          if (offset < end) {
            behind.put(partition, offset);
          }
        });
    return behind.isEmpty() || holdsNoEvents(behind, ends);
  }

  /** Transaction markers and aborted records take up offsets that the group may never commit. */
  private boolean holdsNoEvents(Map<TopicPartition, Long> from, Map<TopicPartition, Long> ends) {
    probe.assign(from.keySet());
    from.forEach(probe::seek);
    for (int poll = 0; poll < PROBE_POLLS; poll++) {
      for (ConsumerRecord<byte[], byte[]> record : probe.poll(Duration.ofMillis(50))) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.offset() < ends.getOrDefault(partition, 0L)) {
          return false;
        }
      }
      if (from.keySet().stream().allMatch(p -> probe.position(p) >= ends.getOrDefault(p, 0L))) {
        return true;
      }
    }
    return false;
  }
}
