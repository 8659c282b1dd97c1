package io.fitq.streams;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The Streams properties of the service, which serve both a waiting person and a backlog. */
final class StreamsDefaults {
  /** The commit interval of a thread that cannot commit when its input is drained. */
  private static final int UNPACED_COMMIT_MS = 10;

  private StreamsDefaults() {}

  static Map<String, Object> properties() {
    Map<String, Object> properties = new HashMap<>();
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);

    properties.put(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, StrictClients.class);
    // By name, since a Streams that is too old could not load it, and must reach HostChecks.
    properties.put(
        StreamsConfig.InternalConfig.INTERNAL_CONSUMER_WRAPPER,
        "io.fitq.streams.runtime.StreamsProtocolConsumer");
    // This is for a backlog. CommitPace commits sooner whenever the input is drained.
    properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 200);
    // An idle thread sees to its timers and its restored tasks only between polls.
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
    // Backpressure can stop a thread only between polls.
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 500);
    // Nobody waits for this, since a commit sends what lingers.
    properties.put(ProducerConfig.LINGER_MS_CONFIG, 20);
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 65_536);
    return properties;
  }

  /** Returns the defaults under the user's own properties. */
  static Map<String, Object> under(Map<String, Object> own) {
    Map<String, Object> properties = properties();
    properties.putAll(own);
    boolean streamsProtocol = says(own, StreamsConfig.GROUP_PROTOCOL_CONFIG, "streams");
    // The one has no CommitPace, and the other no transactions.
    if ((streamsProtocol || isAtLeastOnce(own))
        && !own.containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG)) {
      properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, UNPACED_COMMIT_MS);
    }
    if (streamsProtocol) {
      // Under that protocol the broker sets these, and the client refuses them.
      properties.remove(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG);
      properties.remove(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG);
    }
    return properties;
  }

  static boolean isAtLeastOnce(Map<String, Object> properties) {
    return says(properties, StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.AT_LEAST_ONCE);
  }

  private static boolean says(Map<String, Object> properties, String key, String value) {
    return String.valueOf(properties.get(key)).strip().equalsIgnoreCase(value);
  }
}
