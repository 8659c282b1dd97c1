package io.fitq.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Makes clients from the properties of a Streams application, so that security settings reach them
 * all. As in Streams, a key such as {@code producer.linger.ms} reaches one kind of client.
 */
public final class Cluster {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Map<String, Object> properties = new HashMap<>();

  public Cluster(Map<?, ?> properties) {
    properties.forEach((key, value) -> this.properties.put(key.toString(), value));
  }

  public Map<String, Object> properties() {
    return new HashMap<>(properties);
  }

  /** Returns the Streams application's id, which names its group and its internal topics. */
  public String applicationId() {
    Object id = properties.get(StreamsConfig.APPLICATION_ID_CONFIG);
    if (id == null) {
      throw new IllegalArgumentException("the properties need an application.id");
    }
    return id.toString();
  }

  public Admin admin() {
    Map<String, Object> config = config("admin.");
    config.putIfAbsent(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, patienceFor(config));
    return explained(() -> Admin.create(config));
  }

  /** Returns an idempotent producer whose records go where the service expects their keys. */
  public Producer<byte[], byte[]> producer(Map<String, Object> extra) {
    Map<String, Object> config = config("producer.");
    config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    config.remove(ProducerConfig.PARTITIONER_CLASS_CONFIG);
    config.remove(ProducerConfig.PARTITIONER_IGNORE_KEYS_CONFIG);
    config.putAll(extra);
    return explained(
        () -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /** Returns a consumer of committed records that commits nothing, for assigned partitions. */
  public Consumer<byte[], byte[]> consumer(Map<String, Object> extra) {
    Map<String, Object> config = config("consumer.");
    config.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.putAll(extra);
    return explained(
        () ->
            new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  /** Runs calls to Kafka, and turns their failure into a {@link ClusterException}. */
  public <T> T explained(Supplier<T> calls) {
    try {
      return calls.get();
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  /** Waits for a call, and throws what it failed with. */
  public static <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Says in one line what went wrong, and which setting to look at. */
  public ClusterException explain(Throwable failure) {
    String where = "Kafka at " + properties.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof AuthenticationException) {
        return new ClusterException(
            where
                + " refused the login; check kafka.sasl.* and kafka.ssl.*: "
                + cause.getMessage());
      }
      if (cause instanceof AuthorizationException) {
        return new ClusterException(
            where + " refused access; docs/operations.md lists the ACLs: " + cause.getMessage());
      }
      if (cause instanceof TimeoutException) {
        return new ClusterException(
            where
                + " cannot be reached; check that it is up, and check bootstrapServers and"
                + " kafka.security.protocol");
      }
      if (cause instanceof UnsupportedVersionException) {
        return new ClusterException(
            "%s is too old: fitq needs Kafka %s or later, and some kafka.* settings need more (%s)"
                .formatted(where, BrokerAge.OLDEST, cause.getMessage()));
      }
      if (isFromJaasParser(cause)) {
        return new ClusterException(
            "kafka.sasl.jaas.config is missing or cannot be parsed; it has the form"
                + " <LoginModule> required username=\"...\" password=\"...\";");
      }
    }
    return new ClusterException(where + " cannot be used: " + root.getMessage());
  }

  /** That parser's messages quote the token that it stopped at, which may be the password. */
  private static boolean isFromJaasParser(Throwable cause) {
    StackTraceElement[] stack = cause.getStackTrace();
    return stack.length > 0 && stack[0].getClassName().contains(".security.Jaas");
  }

  private Map<String, Object> config(String prefix) {
    Map<String, Object> config = properties();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            config.put(key.substring(prefix.length()), value);
          }
        });
    // Two clients of one id would fight over their metrics' names.
    config.remove(CommonClientConfigs.CLIENT_ID_CONFIG);
    return config;
  }

  private static int patienceFor(Map<String, Object> config) {
    int patience = (int) PATIENCE.toMillis();
    Object request =
        config.computeIfAbsent(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, key -> patience);
    return request.toString().matches("\\d{1,9}")
        ? Math.max(patience, Integer.parseInt(request.toString()))
        : patience;
  }
}
