package io.fitq.cluster;

import io.fitq.cluster.TopicSpec.Preference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates topics and looks at them. Failures are {@link ClusterException}s. */
public final class TopicAdmin implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicAdmin.class);
  private static final int METADATA_ATTEMPTS = 100;
  private static final int SAFE_REPLICAS = 3;

  /** With three replicas, a write then survives the loss of a broker, and so does the service. */
  private static final Preference TWO_IN_SYNC =
      new Preference(
          TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG,
          "2",
          "a write that only one broker has can be lost with that broker");

  /** What the cluster would give a topic by itself. */
  private record Defaults(int replicas, int inSync) {}

  private final Cluster cluster;
  private final Admin admin;

  public TopicAdmin(Cluster cluster) {
    this(cluster, cluster.admin());
  }

  TopicAdmin(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  public Optional<TopicDescription> describe(String topic) {
    try {
      return Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
          .findFirst();
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  /** Says whether a topic exists and may be described. */
  boolean isVisible(String topic) {
    try {
      return !Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).isEmpty();
    } catch (UnknownTopicOrPartitionException | TopicAuthorizationException e) {
      return false;
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  /** Checks those of these topics that exist, and creates the others or says why it may not. */
  public void ensure(List<TopicSpec> topics) {
    List<TopicSpec> missing = new ArrayList<>();
    for (TopicSpec topic : topics) {
      if (describe(topic.name()).isEmpty()) {
        missing.add(topic);
      } else if (topic.required().containsKey(TopicConfig.CLEANUP_POLICY_CONFIG)) {
        topic.checkPolicy(settings(topic.name()));
      }
    }
    List<String> refused = new ArrayList<>();
    String reason = "";
    for (TopicSpec topic : missing) {
      try {
        createAndAwait(topic);
      } catch (UnsupportedVersionException e) {
        throw cluster.explain(e);
      } catch (KafkaException e) {
        refused.add(topic.name());
        reason = String.valueOf(e.getMessage());
      }
    }
    if (!refused.isEmpty()) {
      throw new ClusterException(
          "topics %s are missing and cannot be created (%s); docs/operations.md says how to make them"
              .formatted(String.join(", ", refused.stream().sorted().toList()), reason));
    }
  }

  /** Returns the settings in force, or none if the cluster does not tell: no ACL is needed. */
  public Map<String, String> settings(String topic) {
    Map<String, String> settings = new HashMap<>();
    try {
      for (Config config :
          Cluster.await(admin.describeConfigs(List.of(resource(topic))).all()).values()) {
        config
            .entries()
            .forEach(entry -> settings.put(entry.name(), String.valueOf(entry.value())));
      }
    } catch (ApiException e) {
      LOG.debug("the settings of {} cannot be read: {}", topic, e.getMessage());
    }
    return settings;
  }

  /** Changes a setting if the cluster allows it, and returns whether it did. */
  public boolean trySet(String topic, String key, String value) {
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    try {
      Cluster.await(admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all());
      return true;
    } catch (ApiException e) {
      LOG.debug("{} of {} cannot be set: {}", key, topic, e.getMessage());
      return false;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  /**
   * Kafka's own default is one replica, which a cluster of several brokers should not settle for.
   */
  private void createReplicated(TopicSpec topic) {
    Integer chosen = topic.replicationFactor();
    int wanted =
        chosen != null
            ? chosen
            : Math.min(SAFE_REPLICAS, Cluster.await(admin.describeCluster().nodes()).size());
    Defaults defaults = wanted > 1 ? defaultsFor(topic) : new Defaults(1, 1);
    if (chosen != null || wanted <= defaults.replicas()) {
      create(
          topic.replicated(
              chosen, inSync(chosen != null ? chosen : defaults.replicas(), defaults)));
      return;
    }
    for (int replicas = wanted; ; replicas--) {
      try {
        create(topic.replicated(replicas, inSync(replicas, defaults)));
        if (replicas < wanted) {
          LOG.warn("The cluster allows {} no more than {} replica(s)", topic.name(), replicas);
        }
        return;
      } catch (PolicyViolationException e) {
        if (replicas <= defaults.replicas()) {
          throw e;
        }
      }
    }
  }

  private static @Nullable Preference inSync(int replicas, Defaults defaults) {
    return replicas >= SAFE_REPLICAS && defaults.inSync() < 2 ? TWO_IN_SYNC : null;
  }

  /** A dry run tells them without a permission on the cluster. If it does not, they are Kafka's. */
  private Defaults defaultsFor(TopicSpec topic) {
    CreateTopicsResult dryRun =
        admin.createTopics(
            List.of(topic.request(List.of())), new CreateTopicsOptions().validateOnly(true));
    try {
      ConfigEntry inSync = Cluster.await(dryRun.config(topic.name())).get(TWO_IN_SYNC.key());
      return new Defaults(
          Math.max(1, Cluster.await(dryRun.replicationFactor(topic.name()))),
          inSync == null ? 1 : Integer.parseInt(inSync.value()));
    } catch (ApiException e) {
      LOG.debug("the defaults for {} cannot be read: {}", topic.name(), e.getMessage());
      return new Defaults(1, 1);
    }
  }

  /** A refusal names its cause only in prose, so the way to learn what is allowed is to ask. */
  private void create(TopicSpec topic) {
    for (List<Preference> chosen : topic.choices()) {
      try {
        Cluster.await(admin.createTopics(List.of(topic.request(chosen))).all());
      } catch (PolicyViolationException
          | InvalidConfigurationException
          | InvalidRequestException e) {
        if (chosen.isEmpty() || !isAboutSettings(e)) {
          throw e;
        }
        continue;
      }
      for (Preference setting : topic.preferred()) {
        if (!chosen.contains(setting)) {
          LOG.warn(
              "The cluster forbids {}={}, so {} was created without it: {}",
              setting.key(),
              setting.value(),
              topic.name(),
              setting.cost());
        }
      }
      return;
    }
  }

  /** Refused access and a bad replication factor are subclasses, and no other choice cures them. */
  private static boolean isAboutSettings(ApiException refusal) {
    return !(refusal instanceof InvalidConfigurationException)
        || refusal.getClass() == InvalidConfigurationException.class;
  }

  /** Brokers hear of a new topic a moment after the controller has confirmed it. */
  private void createAndAwait(TopicSpec topic) {
    boolean created = false;
    for (int attempt = 0; attempt < METADATA_ATTEMPTS; attempt++) {
      try {
        if (!created) {
          createReplicated(topic);
          created = true;
        }
      } catch (TopicExistsException e) {
        LOG.debug("{} is being created by another instance, or still deleted", topic.name());
      }
      if (describe(topic.name()).isPresent()) {
        return;
      }
      LockSupport.parkNanos(100_000_000);
    }
    throw new ClusterException("topic " + topic.name() + " exists, but the brokers do not list it");
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
