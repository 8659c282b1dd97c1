package io.fitq.cluster;

import io.fitq.step.Event;
import io.fitq.wire.KeyFormat;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Writes events, in order for each user. Threads may share it. */
@SuppressWarnings("FutureReturnValueIgnored") // Failures arrive through the callbacks.
public final class EventPublisher implements AutoCloseable {
  /** With it, the plain keys written here count whatever keyFormat the service has. */
  private static final Header PLAIN_KEY =
      new RecordHeader(KeyFormat.HEADER, KeyFormat.STRING.text().getBytes(StandardCharsets.UTF_8));

  private final Connection connection;
  private final String topic;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();

  /** Connects; {@code producerConfig} goes on top of the cluster's properties. */
  public EventPublisher(Connection connection, Map<String, Object> producerConfig) {
    connection.ensureTopics(List.of(RecordType.EVENT));
    this.connection = connection;
    this.topic = connection.topics().name(RecordType.EVENT);
    this.producer = connection.cluster().producer(producerConfig);
  }

  /** Queues an event. It throws if an earlier one was lost, and so does {@link #flush}. */
  public void send(String userId, Event event, Header... headers) {
    rethrowFailure();
    submit(userId, event, List.of(headers))
        .whenComplete(
            (written, e) -> {
              if (e instanceof RuntimeException lost) {
                failure.compareAndSet(null, lost);
              }
            });
  }

  /** Queues an event, for a caller that follows its fate: a {@link ClusterException}, at worst. */
  public CompletableFuture<RecordMetadata> submit(
      String userId, Event event, List<Header> headers) {
    byte[] key = userId.getBytes(StandardCharsets.UTF_8);
    var record = new ProducerRecord<>(topic, null, key, connection.writer().write(event), headers);
    record.headers().add(PLAIN_KEY);
    CompletableFuture<RecordMetadata> result = new CompletableFuture<>();
    Cluster cluster = connection.cluster();
    cluster.explained(
        () ->
            producer.send(
                record,
                (written, e) -> {
                  if (e == null) {
                    result.complete(written);
                  } else {
                    result.completeExceptionally(cluster.explain(e));
                  }
                }));
    return result;
  }

  /** Waits until Kafka has every queued event. */
  public void flush() {
    producer.flush();
    rethrowFailure();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }

  private void rethrowFailure() {
    RuntimeException lost = failure.get();
    if (lost != null) {
      throw lost;
    }
  }
}
