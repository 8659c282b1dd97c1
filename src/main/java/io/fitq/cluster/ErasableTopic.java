package io.fitq.cluster;

import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.fitq.cluster.TopicSpec.Preference;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A compacted topic of users' data, whose deleted values must really go.
 *
 * <p>Kafka never compacts a partition's open segment, and closes that segment only when a record
 * arrives. So the topic's writer has to <em>nudge</em> each partition now and then, with a
 * tombstone for a key that nobody uses.
 *
 * @param settings what to create the topic with, should it go missing
 * @param nudgeInterval the most by which a deleted value outlives the topic's compaction lag
 */
public record ErasableTopic(Map<String, String> settings, Duration nudgeInterval) {
  private static final Logger LOG = LoggerFactory.getLogger(ErasableTopic.class);
  private static final Duration SHORTEST_INTERVAL = Duration.ofSeconds(1);
  private static final Duration LONGEST_INTERVAL = Duration.ofMinutes(10);
  private static final int NUDGES_PER_LAG = 10;
  private static final String NO_LAG_LIMIT = Long.toString(Long.MAX_VALUE);
  private static final String NO_DEADLINE =
      "what FORGET deletes stays there until Kafka chooses to compact it, with no deadline";

  private static final List<Preference> PREFERRED =
      List.of(
          new Preference(
              MAX_COMPACTION_LAG_MS_CONFIG,
              Long.toString(Duration.ofDays(7).toMillis()),
              "unless the cluster has a limit of its own, " + NO_DEADLINE),
          new Preference(
              SEGMENT_BYTES_CONFIG,
              Integer.toString(128 << 20),
              "a restore may take longer, since it reads a whole segment that is not compacted"));

  /** Returns how to create such a topic; {@code more} settings are required as well. */
  public static TopicSpec spec(
      String name, int partitions, @Nullable Integer replicationFactor, Map<String, String> more) {
    Map<String, String> required = new HashMap<>(more);
    required.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    return new TopicSpec(name, partitions, replicationFactor, required, PREFERRED);
  }

  /** Creates the topic, or compares the one that exists with the operator's settings. */
  public static ErasableTopic ensure(
      TopicAdmin admin, TopicSpec ours, Map<String, String> operators) {
    TopicSpec topic = ours.overriddenBy(operators);
    Map<String, String> inForce = new HashMap<>(topic.settings());
    if (admin.describe(topic.name()).isEmpty()) {
      admin.ensure(List.of(topic));
    } else {
      Map<String, String> present = admin.settings(topic.name());
      topic.checkPolicy(present);
      requireCompacted(topic.name(), present);
      inForce.putAll(reconcile(admin, topic.name(), present, operators));
    }
    return new ErasableTopic(
        topic.settings(), nudgeInterval(inForce.getOrDefault(MAX_COMPACTION_LAG_MS_CONFIG, "")));
  }

  private static void requireCompacted(String topic, Map<String, String> settings) {
    if (!settings
        .getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT)
        .contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
      throw new ClusterException(
          topic
              + " is not compacted, so nothing could be erased from it; set its cleanup.policy=compact");
    }
  }

  /** Returns the settings in force afterwards, as far as the cluster tells them. */
  private static Map<String, String> reconcile(
      TopicAdmin admin, String topic, Map<String, String> before, Map<String, String> operators) {
    Map<String, String> inForce = new HashMap<>(before);
    for (Map.Entry<String, String> wish : new TreeMap<>(operators).entrySet()) {
      String key = wish.getKey();
      String present = inForce.getOrDefault(key, "unknown");
      if (present.equals(wish.getValue())) {
        continue;
      }
      // A change to any other setting, such as the retention, could delete sessions.
      boolean harmless = PREFERRED.stream().anyMatch(setting -> setting.key().equals(key));
      if (harmless && admin.trySet(topic, key, wish.getValue())) {
        LOG.info("Changed {} of {} from {} to {}", key, topic, present, wish.getValue());
        inForce.put(key, wish.getValue());
      } else {
        LOG.warn(
            "kafka.topic.{} is {}, but {} exists already and its value is {}; change it with"
                + " Kafka's own tools",
            key,
            wish.getValue(),
            topic,
            present);
      }
    }
    if (NO_LAG_LIMIT.equals(inForce.get(MAX_COMPACTION_LAG_MS_CONFIG))) {
      LOG.warn("{} has no {}: {}", topic, MAX_COMPACTION_LAG_MS_CONFIG, NO_DEADLINE);
    }
    return inForce;
  }

  static Duration nudgeInterval(String lagMillis) {
    if (!lagMillis.matches("\\d{1,18}")) {
      return LONGEST_INTERVAL;
    }
    long interval = Long.parseLong(lagMillis) / NUDGES_PER_LAG;
    return Duration.ofMillis(
        Math.max(SHORTEST_INTERVAL.toMillis(), Math.min(interval, LONGEST_INTERVAL.toMillis())));
  }
}
