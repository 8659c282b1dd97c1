package io.fitq.cluster;

import io.fitq.wire.RecordType;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * Our topics, and the shape to give those that are missing.
 *
 * @param replicationFactor null to leave it to {@link TopicAdmin}
 */
public record Topics(String prefix, int partitions, @Nullable Integer replicationFactor) {
  public static final String DEFAULT_PREFIX = "fitq";
  public static final int DEFAULT_PARTITIONS = 8;

  public String name(RecordType type) {
    return type.topic(prefix);
  }

  public String name(String suffix) {
    return prefix + "." + suffix;
  }

  /** Creates those of these topics that are missing, or says which are and why it may not. */
  void ensure(TopicAdmin admin, List<RecordType> types) {
    if (types.contains(RecordType.ITEM)) {
      String items = name(RecordType.ITEM);
      int count = admin.describe(items).map(topic -> topic.partitions().size()).orElse(1);
      if (count > 1) {
        throw new ClusterException(
            items + " has " + count + " partitions, but an import's order needs exactly 1");
      }
    }
    admin.ensure(types.stream().map(this::spec).toList());
  }

  private TopicSpec spec(RecordType type) {
    Map<String, String> required =
        switch (type) {
          case ITEM ->
              Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
          case EVENT ->
              Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
          default -> Map.of();
        };
    int count = type == RecordType.ITEM ? 1 : partitions;
    return new TopicSpec(name(type), count, replicationFactor, required, List.of());
  }
}
