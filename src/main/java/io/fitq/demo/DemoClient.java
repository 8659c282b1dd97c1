package io.fitq.demo;

import io.fitq.cluster.Connection;
import io.fitq.cluster.EventPublisher;
import io.fitq.cluster.TopicReader;
import io.fitq.step.Event;
import io.fitq.wire.RecordType;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A crowd's way to the service: it sends events, and reads the outputs that follow. */
final class DemoClient implements AutoCloseable {
  private static final String USER_PREFIX = "user-";

  private final Connection connection;
  private final Map<String, RecordType> typesByTopic = new HashMap<>();
  private final TopicReader outputs;
  private final EventPublisher events;

  /** Reads the queries, and the records of one more type. */
  DemoClient(Connection connection, RecordType results) {
    this.connection = connection;
    for (RecordType type : List.of(RecordType.QUERY, results, RecordType.REJECTION)) {
      typesByTopic.put(connection.topics().name(type), type);
    }
    this.outputs = new TopicReader(connection, List.copyOf(typesByTopic.keySet()));
    try {
      outputs.skipExisting();
      this.events = new EventPublisher(connection, Map.of());
    } catch (RuntimeException e) {
      outputs.close();
      throw e;
    }
  }

  /** Returns an id that tells a simulated user from somebody who tries the page. */
  static String userId(int number) {
    return USER_PREFIX + number;
  }

  static boolean isSimulated(String userId) {
    return userId.startsWith(USER_PREFIX);
  }

  void send(String userId, Event event) {
    events.send(userId, event);
  }

  /** Hands over what has come. Throws at a rejection, after which a user would wait for ever. */
  void poll(BiConsumer<RecordType, ConsumerRecord<byte[], byte[]>> action) {
    for (ConsumerRecord<byte[], byte[]> record : outputs.poll(Duration.ofMillis(100))) {
      RecordType type = Objects.requireNonNull(typesByTopic.get(record.topic()));
      if (type != RecordType.REJECTION) {
        action.accept(type, record);
        continue;
      }
      Map<String, @Nullable Object> rejection = connection.reader().fields(record.value());
      if (isSimulated(String.valueOf(rejection.get("userId")))) {
        throw new IllegalStateException(
            "the service rejected an answer: " + rejection.get("message"));
      }
    }
  }

  @Override
  public void close() {
    try (outputs) {
      events.close();
    }
  }
}
