package io.fitq.streams;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.ErasableTopic;
import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.Topics;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The compacted topic to which profiles are published. Threads may share it. */
final class ProfileTopic {
  private static final Logger LOG = LoggerFactory.getLogger(ProfileTopic.class);
  private static final Duration BETWEEN_LOOKS = Duration.ofMinutes(1);

  private final String name;
  private final int nudgedPartitions;
  private final BooleanSupplier look;
  private volatile boolean seen;
  private long nextLook = System.nanoTime();

  ProfileTopic(String name, int nudgedPartitions, BooleanSupplier look) {
    this.name = name;
    this.nudgedPartitions = nudgedPartitions;
    this.look = look;
  }

  /** Creates the topic, or checks the one that is there. */
  static ProfileTopic ensure(Connection connection, Map<String, String> operators) {
    Topics topics = connection.topics();
    String name = topics.name(RecordType.PROFILE);
    try (TopicAdmin admin = new TopicAdmin(connection.cluster())) {
      ErasableTopic.ensure(
          admin,
          ErasableTopic.spec(name, topics.partitions(), topics.replicationFactor(), Map.of()),
          operators);

      int partitions = admin.describe(name).map(topic -> topic.partitions().size()).orElse(0);
      return new ProfileTopic(name, partitions, () -> true);
    }
  }

  /**
   * Returns the topic for a configuration without profiles, which needs no permission on it. It is
   * looked for only when a profile that another configuration stored has to be deleted from it.
   */
  static ProfileTopic leftOver(Connection connection) {
    String name = connection.topics().name(RecordType.PROFILE);
    return new ProfileTopic(name, 0, () -> connection.describe(name).isPresent());
  }

  static byte[] key(String userId, String trait) {
    return (trait + "/" + userId).getBytes(StandardCharsets.UTF_8);
  }

  String name() {
    return name;
  }

  /** Says whether the topic can be written to, and warns if not. */
  boolean isThere() {
    return seen || lookAgain();
  }

  /**
   * Returns a key for each partition that is this task's to nudge; {@link ErasableTopic} says why.
   * They begin with a slash, as no profile's does.
   */
  List<byte[]> nudgeKeys(int task, int tasks) {
    List<byte[]> keys = new ArrayList<>();
    for (int partition = task; partition < nudgedPartitions; partition += tasks) {
      int number = 0;
      while (Routing.homeOf(key(Integer.toString(number), ""), nudgedPartitions) != partition) {
        number++;
      }
      keys.add(key(Integer.toString(number), ""));
    }
    return keys;
  }

  private synchronized boolean lookAgain() {
    if (!seen && System.nanoTime() - nextLook >= 0) {
      String cause = "it does not exist";
      try {
        seen = look.getAsBoolean();
      } catch (ClusterException e) {
        cause = String.valueOf(e.getMessage());
      }
      nextLook = System.nanoTime() + BETWEEN_LOOKS.toNanos();
      if (!seen) {
        LOG.warn("Stored profiles are changed or deleted, but {} cannot be told: {}", name, cause);
      }
    }
    return seen;
  }
}
