package io.fitq.streams;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The Streams properties of the service, chosen for a person who is waiting for a question. */
final class StreamsDefaults {
  private StreamsDefaults() {}

  static Map<String, Object> properties() {
    Map<String, Object> properties = new HashMap<>();
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);

    properties.put(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, StrictClients.class);
    // A query is visible once its transaction commits, and a thread commits only between polls.
    properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 10);
    properties.put(StreamsConfig.POLL_MS_CONFIG, 5);
    // The detour is usually empty; Streams would otherwise ask for its lag before every record.
    properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    // A crash then costs the open transaction and not the store, and look-ups see committed state.
    properties.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
    properties.put(
        StreamsConfig.DEFAULT_INTERACTIVE_QUERY_ISOLATION_LEVEL_CONFIG, "READ_COMMITTED");
    properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    // A new instance gets its share a minute after it has caught up, not ten.
    properties.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    // How long users of a crashed instance wait; Kafka's default is 45 s.
    properties.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    properties.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
    // How long a rebalance waits for a member that is alive but stuck; Kafka's default is 5 min.
    properties.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 60_000);
    // Batches leave while the thread works on, so that a commit has less left to wait for.
    properties.put(ProducerConfig.LINGER_MS_CONFIG, 2);
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 65_536);
    return properties;
  }

  /** Returns the defaults under the user's own properties. */
  static Map<String, Object> under(Map<String, Object> own) {
    Map<String, Object> properties = properties();
    properties.putAll(own);
    if ("streams".equalsIgnoreCase(String.valueOf(own.get(StreamsConfig.GROUP_PROTOCOL_CONFIG)))) {
      // Under that protocol the broker sets these, and the client refuses them.
      properties.remove(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG);
      properties.remove(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG);
    }
    return properties;
  }
}
