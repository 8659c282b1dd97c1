package io.fitq.config;

import io.fitq.cluster.Topics;
import io.fitq.session.ValueType;
import io.fitq.wire.KeyFormat;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One setting of the service. Its YAML key, environment variable, flag and row in the reference all
 * come from here.
 *
 * @param key a dot stands for one level of nesting in the file
 */
public record ServiceSetting<T>(
    String key, @Nullable String defaultText, String description, ValueType<T> type) {

  private static final List<ServiceSetting<?>> ALL = new ArrayList<>();
  private static final ValueType<String> TEXT = text("text", value -> !value.isEmpty());
  private static final ValueType<String> NAME =
      text(
          "up to 100 letters, digits, dots, hyphens and underscores",
          value -> value.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}"));
  private static final ValueType<Path> PATH =
      new ValueType<>("a path", Path::of, path -> !path.toString().isEmpty(), Path::toString);
  private static final String HOST_AND_PORT = "([A-Z_]+://)?[^\\s,/]+:\\d{1,5}";

  public static final ServiceSetting<String> BOOTSTRAP_SERVERS =
      define(
          "bootstrapServers",
          null,
          "The Kafka cluster. Without it, run starts an embedded broker, and the other commands"
              + " look for that one.",
          text(
              "host:port, or several with commas",
              value -> value.matches(HOST_AND_PORT + "(, ?" + HOST_AND_PORT + ")*")));
  public static final ServiceSetting<String> TOPIC_PREFIX =
      define(
          "topicPrefix", Topics.DEFAULT_PREFIX, "What the names of the topics start with.", NAME);
  public static final ServiceSetting<String> APPLICATION_ID =
      define(
          "applicationId",
          null,
          "The consumer group, which instances share. It defaults to the topic prefix.",
          NAME);
  public static final ServiceSetting<Integer> PARTITIONS =
      define(
          "partitions",
          Integer.toString(Topics.DEFAULT_PARTITIONS),
          "The partitions of the topics that the service creates. The number cannot be changed later.",
          ValueType.count(1, 10_000));
  public static final ServiceSetting<Integer> REPLICATION_FACTOR =
      define(
          "replicationFactor",
          null,
          "The replicas of the topics that the service creates. It defaults to 3, or to the cluster's default if that is more, and at most to the number of brokers.",
          ValueType.count(1, 100));
  public static final ServiceSetting<String> FORMAT =
      define(
          "format",
          null,
          "How records are written. It defaults to avro with a registry and json without.",
          text("json or avro", value -> value.matches("(?i)json|avro")));
  public static final ServiceSetting<Set<KeyFormat>> KEY_FORMAT =
      define(
          "keyFormat",
          KeyFormat.STRING.text(),
          "How producers write the user id into the key of an event. Outputs have the plain id.",
          new ValueType<>(
              "string, json, struct, long, int or avro, or several with commas, but not both long"
                  + " and avro",
              KeyFormat::parse,
              KeyFormat::canBeToldApart,
              KeyFormat::print));
  public static final ServiceSetting<Boolean> COPY_REJECTED_VALUES =
      define(
          "copyRejectedValues",
          "false",
          "Whether a rejection holds its event's value, and quotes from it. FORGET cannot erase those.",
          ValueType.flag());
  public static final ServiceSetting<Path> DATA_DIR =
      define("dataDir", ".fitq", "Where local state and the embedded broker's data live.", PATH);
  public static final ServiceSetting<Integer> STATE_MEMORY_MB =
      define(
          "stateMemoryMb",
          "256",
          "The memory outside the heap that all partitions' RocksDB stores share, in MiB.",
          ValueType.count(16, 1_000_000));
  public static final ServiceSetting<Integer> EMBEDDED_PORT =
      define(
          "embedded.port",
          "9092",
          "The embedded broker's port on loopback; 0 takes a free one.",
          ValueType.count(0, 65_535));
  public static final ServiceSetting<Boolean> EMBEDDED_BY_DEFAULT =
      define(
          "embedded.byDefault",
          "true",
          "Whether run starts the embedded broker if no cluster is named. If not, it needs --embedded.",
          ValueType.flag());
  public static final ServiceSetting<String> HTTP_HOST =
      define("http.host", "127.0.0.1", "The address on which HTTP listens.", TEXT);
  public static final ServiceSetting<Integer> HTTP_PORT =
      define("http.port", "8080", "The HTTP port; 0 takes a free one.", ValueType.count(0, 65_535));
  public static final ServiceSetting<String> HTTP_TOKEN =
      define(
          "http.token",
          null,
          "The bearer token of user and trait routes. Off loopback they stay shut without one.",
          TEXT);
  public static final ServiceSetting<String> HTTP_ADVERTISED_HOST =
      define(
          "http.advertisedHost",
          null,
          "The name at which other instances reach this one. It defaults to http.host, or to this"
              + " machine's address if that is a wildcard.",
          TEXT);
  public static final ServiceSetting<URI> REGISTRY_URL =
      define(
          "schemaRegistry.url",
          null,
          "A registry that speaks the Confluent API.",
          new ValueType<>(
              "an http or https URL",
              URI::create,
              url -> url.getHost() != null && String.valueOf(url.getScheme()).matches("https?"),
              URI::toString));
  public static final ServiceSetting<String> REGISTRY_USERNAME =
      define("schemaRegistry.username", null, "The user for basic authentication.", TEXT);
  public static final ServiceSetting<String> REGISTRY_PASSWORD =
      define("schemaRegistry.password", null, "The password for basic authentication.", TEXT);
  public static final ServiceSetting<String> REGISTRY_TOKEN =
      define("schemaRegistry.token", null, "The token for bearer authentication.", TEXT);
  public static final ServiceSetting<Path> REGISTRY_TRUSTSTORE =
      define(
          "schemaRegistry.truststore",
          null,
          "The certificates to trust instead of the JDK's: a PEM, PKCS12 or JKS file.",
          PATH);
  public static final ServiceSetting<String> REGISTRY_TRUSTSTORE_PASSWORD =
      define("schemaRegistry.truststorePassword", null, "The password of that file.", TEXT);
  public static final ServiceSetting<Path> REGISTRY_KEYSTORE =
      define(
          "schemaRegistry.keystore",
          null,
          "The client certificate for mutual TLS: a PKCS12 or JKS file.",
          PATH);
  public static final ServiceSetting<String> REGISTRY_KEYSTORE_PASSWORD =
      define("schemaRegistry.keystorePassword", null, "The password of that file.", TEXT);
  public static final ServiceSetting<Duration> REGISTRY_TIMEOUT =
      define(
          "schemaRegistry.timeout",
          "5s",
          "How long one request to the registry may take.",
          ValueType.duration());
  public static final ServiceSetting<Boolean> REGISTRY_AUTO_REGISTER =
      define(
          "schemaRegistry.autoRegister",
          "true",
          "Whether to register the schemas that are written. If not, they must be there.",
          ValueType.flag());

  /** Returns every setting, in the order of the reference. */
  static List<ServiceSetting<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  private static <T> ServiceSetting<T> define(
      String key, @Nullable String defaultText, String description, ValueType<T> type) {
    ServiceSetting<T> setting = new ServiceSetting<>(key, defaultText, description, type);
    ALL.add(setting);
    return setting;
  }

  private static ValueType<String> text(String allowed, Predicate<String> check) {
    return new ValueType<>(allowed, Function.identity(), check, Function.identity());
  }
}
