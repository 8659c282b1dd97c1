package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;

/**
 * Tells when all events have been applied, by sending a last one along every path: from each
 * partition to each partition. They are empty, and so come back as rejections.
 */
final class Drain {
  static final String ID_PREFIX = "last-";

  private final TopicReader rejections;
  private final Set<String> awaited = new HashSet<>();

  Drain(Connection connection) {
    int partitions = connection.topics().partitions();
    String events = connection.topics().name(RecordType.EVENT);
    rejections =
        new TopicReader(connection, List.of(connection.topics().name(RecordType.REJECTION)));
    rejections.skipExisting();
    Set<List<Integer>> paths = new HashSet<>();
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of())) {
      for (int number = 0; paths.size() < partitions * partitions; number++) {
        String userId = ID_PREFIX + number;
        byte[] key = userId.getBytes(StandardCharsets.UTF_8);
        int home = BuiltInPartitioner.partitionForKey(key, partitions);
        if (paths.add(List.of(number % partitions, home))) {
          awaited.add(userId);
          producer.send(new ProducerRecord<>(events, number % partitions, key, null));
        }
      }
    }
  }

  boolean isDone() {
    for (var record : rejections.poll(Duration.ofMillis(100))) {
      if (record.key() != null) {
        awaited.remove(new String(record.key(), StandardCharsets.UTF_8));
      }
    }
    if (awaited.isEmpty()) {
      rejections.close();
    }
    return awaited.isEmpty();
  }
}
