package io.fitq.cluster;

import io.fitq.wire.RecordType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Our topics, and the shape to give those that are missing.
 *
 * @param replicationFactor null for the cluster's default
 */
public record Topics(String prefix, int partitions, @Nullable Integer replicationFactor) {
  public static final String DEFAULT_PREFIX = "fitq";
  public static final int DEFAULT_PARTITIONS = 8;

  private static final int METADATA_ATTEMPTS = 100;

  public String name(RecordType type) {
    return type.topic(prefix);
  }

  /** Creates those of these topics that are missing, or says which are and why it may not. */
  void ensure(Cluster cluster, Admin admin, List<RecordType> types) {
    List<NewTopic> missing = new ArrayList<>();
    for (RecordType type : types) {
      Optional<TopicDescription> existing = cluster.explained(() -> describe(admin, name(type)));
      if (existing.isEmpty()) {
        missing.add(newTopic(type));
      } else if (type == RecordType.ITEM) {
        checkCatalogTopic(admin, name(type), existing.get().partitions().size());
      }
    }
    List<String> refused = new ArrayList<>();
    String reason = "";
    for (var creation : admin.createTopics(missing).values().entrySet()) {
      try {
        Cluster.await(creation.getValue());
      } catch (KafkaException e) {
        // Another instance may have been quicker.
        if (!(e instanceof TopicExistsException)) {
          refused.add(creation.getKey());
          reason = String.valueOf(e.getMessage());
        }
      }
    }
    if (!refused.isEmpty()) {
      throw new ClusterException(
          "topics %s are missing and cannot be created (%s); docs/operations.md says how to make them"
              .formatted(String.join(", ", refused.stream().sorted().toList()), reason));
    }
    missing.forEach(topic -> cluster.explained(() -> awaitVisible(admin, topic.name())));
  }

  static Optional<TopicDescription> describe(Admin admin, String topic) {
    try {
      return Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
          .findFirst();
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  private static void checkCatalogTopic(Admin admin, String topic, int partitions) {
    if (partitions > 1) {
      throw new ClusterException(
          topic + " has " + partitions + " partitions, but an import's order needs exactly 1");
    }
    if (deletesOldRecords(admin, topic)) {
      throw new ClusterException(
          topic + " deletes old records, so catalogs would vanish; set its cleanup.policy=compact");
    }
  }

  /** That is what a topic does if a broker created it for a producer that came before us. */
  private static boolean deletesOldRecords(Admin admin, String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> settings = new HashMap<>();
    try {
      for (Config config : Cluster.await(admin.describeConfigs(List.of(resource)).all()).values()) {
        config
            .entries()
            .forEach(entry -> settings.put(entry.name(), String.valueOf(entry.value())));
      }
    } catch (ApiException e) {
      // The check is not worth an ACL of its own.
      return false;
    }
    return settings
            .getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "")
            .contains(TopicConfig.CLEANUP_POLICY_DELETE)
        && Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
            .anyMatch(limit -> !settings.getOrDefault(limit, "-1").equals("-1"));
  }

  /** Brokers hear of a new topic a moment after the controller has confirmed it. */
  private static TopicDescription awaitVisible(Admin admin, String topic) {
    for (int attempt = 0; attempt < METADATA_ATTEMPTS; attempt++) {
      Optional<TopicDescription> description = describe(admin, topic);
      if (description.isPresent()) {
        return description.get();
      }
      LockSupport.parkNanos(100_000_000);
    }
    throw new ClusterException("topic " + topic + " was created, but the brokers do not list it");
  }

  private NewTopic newTopic(RecordType type) {
    boolean catalog = type == RecordType.ITEM;
    NewTopic topic =
        new NewTopic(
            name(type),
            Optional.of(catalog ? 1 : partitions),
            Optional.ofNullable(replicationFactor).map(Integer::shortValue));
    return catalog
        ? topic.configs(
            Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT))
        : topic;
  }
}
