package io.fitq.config;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.session.InvalidSettingException;
import io.fitq.wire.Format;
import io.fitq.wire.SchemaRegistry;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.streams.StreamsConfig;

/** Builds the connection that a configuration describes. */
public final class Connections {
  private Connections() {}

  /** Returns the cluster that the configuration names, in either of the two ways. */
  public static Optional<String> namedCluster(Config config) {
    return config
        .find(ServiceSetting.BOOTSTRAP_SERVERS)
        .or(() -> Optional.ofNullable(config.kafka().get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG)));
  }

  /** Returns the cluster of a service, or nothing if it is to start the embedded broker. */
  public static Optional<String> clusterOfService(Config config) {
    Optional<String> cluster = namedCluster(config);
    if (cluster.isEmpty() && !config.get(ServiceSetting.EMBEDDED_BY_DEFAULT)) {
      throw new InvalidSettingException(
          "no cluster is named; set bootstrapServers (FITQ_BOOTSTRAP_SERVERS), or add --embedded to"
              + " try fitq on a broker of its own, whose data lives on one local disk");
    }
    return cluster;
  }

  /** Connects to the named cluster, or else to where an embedded broker would be. */
  public static Connection of(Config config) {
    String embedded = "127.0.0.1:" + config.get(ServiceSetting.EMBEDDED_PORT);
    return of(config, namedCluster(config).orElse(embedded), Map.of());
  }

  /** Connects to these servers. The configuration's own {@code kafka} beats {@code defaults}. */
  public static Connection of(Config config, String servers, Map<String, Object> defaults) {
    String prefix = config.get(ServiceSetting.TOPIC_PREFIX);
    Optional<Integer> replicas = config.find(ServiceSetting.REPLICATION_FACTOR);
    Map<String, Object> properties = new HashMap<>(defaults);
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, prefix);
    replicas.ifPresent(count -> properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, count));
    properties.putAll(config.kafka());
    properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, servers);
    config
        .find(ServiceSetting.APPLICATION_ID)
        .ifPresent(id -> properties.put(StreamsConfig.APPLICATION_ID_CONFIG, id));
    Connection plain =
        Connection.of(
            new Cluster(properties),
            new Topics(prefix, config.get(ServiceSetting.PARTITIONS), replicas.orElse(null)),
            config
                .find(ServiceSetting.FORMAT)
                .map(name -> Format.valueOf(name.toUpperCase(Locale.ROOT)))
                .orElse(null),
            config
                .find(ServiceSetting.REGISTRY_URL)
                .map(url -> registry(config, url))
                .orElse(null));
    return plain
        .readingKeysAs(config.get(ServiceSetting.KEY_FORMAT))
        .copyingRejected(config.get(ServiceSetting.COPY_REJECTED_VALUES));
  }

  private static SchemaRegistry registry(Config config, URI url) {
    SchemaRegistry.Builder registry =
        SchemaRegistry.at(url)
            .timeout(config.get(ServiceSetting.REGISTRY_TIMEOUT))
            .autoRegister(config.get(ServiceSetting.REGISTRY_AUTO_REGISTER));
    Optional<String> username = config.find(ServiceSetting.REGISTRY_USERNAME);
    Optional<String> password = config.find(ServiceSetting.REGISTRY_PASSWORD);
    Optional<String> token = config.find(ServiceSetting.REGISTRY_TOKEN);
    if (username.isPresent() != password.isPresent()
        || (token.isPresent() && username.isPresent())) {
      throw new InvalidSettingException(
          "schemaRegistry takes either a username with a password, or a token");
    }
    username.ifPresent(name -> registry.basicAuth(name, password.orElseThrow()));
    try {
      token.ifPresent(registry::bearerToken);
    } catch (IllegalArgumentException e) {
      throw new InvalidSettingException("schemaRegistry.token is not usable: " + e.getMessage());
    }
    RegistryTls.of(config).ifPresent(registry::tls);
    return registry.build();
  }
}
