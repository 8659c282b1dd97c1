package io.fitq.support;

import static io.fitq.support.Events.bytes;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.wire.RecordType;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.Awaitility;

/** A user's backend: it writes events and reads the committed outputs, from their beginning. */
public final class Backend implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final List<RecordType> OUTPUTS =
      List.of(RecordType.QUERY, RecordType.ESTIMATE, RecordType.REJECTION);

  private final Connection connection;
  private final Producer<byte[], byte[]> producer;
  private final TopicReader outputs;
  private final Map<String, Queue<Reply>> unread = new HashMap<>();

  /** Connects to the service that these FITQ_* variables describe. */
  public Backend(Map<String, String> environment) {
    this.connection = Connections.of(Config.load(null, environment, new Layer()));
    connection.ensureTopics(RecordType.ESSENTIAL);
    this.producer = connection.cluster().producer(Map.of());
    this.outputs =
        new TopicReader(connection, OUTPUTS.stream().map(connection.topics()::name).toList());
  }

  public static void await(Callable<Boolean> condition) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(condition);
  }

  public Connection connection() {
    return connection;
  }

  /** Sends an event and waits for the user's next output. */
  public Reply ask(String user, String json) {
    send(RecordType.EVENT, null, user, bytes(json));
    return next(user);
  }

  /** Writes a record and waits for Kafka to have it. A null partition is the key's own. */
  public void send(RecordType type, Integer partition, String key, byte[] value) {
    producer.send(
        new ProducerRecord<>(connection.topics().name(type), partition, bytes(key), value));
    producer.flush();
  }

  /** Outputs keep their order only within one topic, so a query and a rejection may swap. */
  public Reply next(String user) {
    await(
        () -> {
          if (unreadOf(user).isEmpty()) {
            outputs.poll(Duration.ofMillis(100)).forEach(this::keep);
          }
          return !unreadOf(user).isEmpty();
        });
    return unreadOf(user).remove();
  }

  /** Returns the user's next output that is no query. */
  public Reply nextResult(String user) {
    Reply reply = next(user);
    while (reply.isQuery()) {
      reply = next(user);
    }
    return reply;
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    outputs.close();
  }

  private void keep(ConsumerRecord<byte[], byte[]> record) {
    Reply reply =
        Reply.of(
            connection.reader(), record.topic(), record.key(), record.value(), record.headers());
    unreadOf(reply.key()).add(reply);
  }

  private Queue<Reply> unreadOf(String user) {
    return unread.computeIfAbsent(user, key -> new ArrayDeque<>());
  }
}
