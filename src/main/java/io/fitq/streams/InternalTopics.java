package io.fitq.streams;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.ErasableTopic;
import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.TopicSpec;
import io.fitq.cluster.Topics;
import io.fitq.model.News;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * The changelogs and the repartition topics. Streams would create them, but gives up if the cluster
 * forbids any of its settings. They get the names and settings that Streams would give them.
 */
final class InternalTopics {
  private static final ConfigDef REPLICATION =
      new ConfigDef()
          .define(
              StreamsConfig.REPLICATION_FACTOR_CONFIG,
              ConfigDef.Type.INT,
              -1,
              ConfigDef.Importance.LOW,
              "");

  private static final Map<String, String> CREATE_TIME =
      Map.of(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");

  private final Connection connection;
  private final String applicationId;
  private final Map<String, String> operators = new HashMap<>();
  private final @Nullable Integer replicationFactor;

  InternalTopics(Connection connection) {
    this.connection = connection;
    this.applicationId = connection.cluster().applicationId();
    // Read as Streams reads them, so that config providers fill in their values.
    AbstractConfig config =
        connection
            .cluster()
            .explained(
                () -> new AbstractConfig(REPLICATION, connection.cluster().properties(), false));
    config
        .originalsWithPrefix(StreamsConfig.TOPIC_PREFIX)
        .forEach((key, value) -> operators.put(key, value.toString().strip()));
    // The state needs this policy, and the repartition topics need the other one.
    String policy = operators.remove(TopicConfig.CLEANUP_POLICY_CONFIG);
    if (policy != null && !policy.equals(TopicConfig.CLEANUP_POLICY_COMPACT)) {
      throw new ClusterException(
          "kafka.topic.cleanup.policy is "
              + policy
              + ", which would delete stored state; leave it out");
    }
    Integer replicas = config.getInt(StreamsConfig.REPLICATION_FACTOR_CONFIG);
    this.replicationFactor = replicas > 0 ? replicas : null;
  }

  /** Returns the operator's settings for the topics that hold state. */
  Map<String, String> operators() {
    return operators;
  }

  String detour() {
    return applicationId + "-" + Routing.DETOUR + "-repartition";
  }

  String changelog() {
    return changelogOf(SessionTopology.STORE);
  }

  /** Makes the topic of the traits' scales ready, and returns its name. */
  String ensureScales() {
    String name = applicationId + "-fitq-scales";
    Map<String, String> compacted =
        Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    try (TopicAdmin admin = new TopicAdmin(connection.cluster())) {
      TopicSpec spec = new TopicSpec(name, 1, replicationFactor, compacted, List.of());
      admin.ensure(List.of(spec.overriddenBy(operators)));
    }
    return name;
  }

  /** Makes both topics ready for the partitions of the events topic; returns the changelog. */
  ErasableTopic ensure(String events, int partitions) {
    String changelog = changelog();
    try (TopicAdmin admin = new TopicAdmin(connection.cluster())) {
      int stored =
          admin.describe(changelog).map(topic -> topic.partitions().size()).orElse(partitions);
      if (stored != partitions) {
        throw new ClusterException(
            ("%s has %d partitions, but the sessions were stored for %d, so users would be split"
                    + " from their sessions; docs/operations.md says how to move to more partitions")
                .formatted(events, partitions, stored));
      }
      admin.ensure(List.of(repartitionSpec(detour(), partitions).overriddenBy(operators)));
      return ErasableTopic.ensure(
          admin,
          ErasableTopic.spec(changelog, partitions, replicationFactor, CREATE_TIME),
          operators);
    }
  }

  /** Makes the three topics of a second stage ready. */
  <N extends News, S> StageTopology<N, S> ensure(Stage<N, S> stage, int partitions) {
    String news = stage.names().newsTopic(applicationId);
    Topics topics = connection.topics();
    String published = topics.name(stage.names().published());
    try (TopicAdmin admin = new TopicAdmin(connection.cluster())) {
      admin.ensure(List.of(repartitionSpec(news, partitions).overriddenBy(operators)));
      // Every instance reads all of it, so more partitions would only cost more requests.
      ErasableTopic.ensure(
          admin, ErasableTopic.spec(published, 1, topics.replicationFactor(), Map.of()), operators);
      ErasableTopic changelog =
          ErasableTopic.ensure(
              admin,
              ErasableTopic.spec(
                  changelogOf(stage.names().store()), partitions, replicationFactor, CREATE_TIME),
              operators);
      int topicId = admin.describe(news).map(InternalTopics::digestOfId).orElse(0);
      return new StageTopology<>(stage, topicId, partitions, changelog.settings());
    }
  }

  /** The hash code of a string is fixed by the language, so it can be stored. */
  static int digestOfId(TopicDescription topic) {
    return topic.topicId().toString().hashCode();
  }

  private String changelogOf(String store) {
    return applicationId + "-" + store + "-changelog";
  }

  private TopicSpec repartitionSpec(String name, int partitions) {
    Map<String, String> required = new HashMap<>(CREATE_TIME);
    required.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
    required.put(TopicConfig.RETENTION_MS_CONFIG, "-1");
    TopicSpec.Preference smallSegments =
        new TopicSpec.Preference(
            TopicConfig.SEGMENT_BYTES_CONFIG,
            Integer.toString(50 << 20),
            "events that have been read stay on the brokers' disks for longer");
    return new TopicSpec(name, partitions, replicationFactor, required, List.of(smallSegments));
  }
}
