package io.fitq.cluster;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * A topic as it should be created.
 *
 * @param replicationFactor null to leave it to {@link TopicAdmin}
 * @param required settings without which the topic is not created
 * @param preferred settings that a cluster may forbid, the most important first
 */
public record TopicSpec(
    String name,
    int partitions,
    @Nullable Integer replicationFactor,
    Map<String, String> required,
    List<Preference> preferred) {

  /**
   * A setting that the topic can do without.
   *
   * @param cost what follows if it has to, as the end of a sentence
   */
  public record Preference(String key, String value, String cost) {}

  /** Returns this with the operator's settings, which are required and replace ours. */
  public TopicSpec overriddenBy(Map<String, String> operators) {
    Map<String, String> all = new HashMap<>(required);
    all.putAll(operators);
    return new TopicSpec(
        name,
        partitions,
        replicationFactor,
        all,
        preferred.stream().filter(setting -> !operators.containsKey(setting.key())).toList());
  }

  /** Returns this with so many replicas, and with a further setting, the most important, if any. */
  TopicSpec replicated(@Nullable Integer replicas, @Nullable Preference setting) {
    List<Preference> all = new ArrayList<>(preferred);
    if (setting != null && !required.containsKey(setting.key())) {
      all.add(0, setting);
    }
    return new TopicSpec(name, partitions, replicas, required, all);
  }

  /**
   * Throws if the topic exists with a clean-up policy that would drop records which it must keep.
   */
  void checkPolicy(Map<String, String> inForce) {
    String wanted = required.get(CLEANUP_POLICY_CONFIG);
    String policy = inForce.getOrDefault(CLEANUP_POLICY_CONFIG, "");
    boolean expires =
        Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
            .anyMatch(limit -> !inForce.getOrDefault(limit, "-1").startsWith("-"));
    String loss = null;
    if (CLEANUP_POLICY_COMPACT.equals(wanted)
        && policy.contains(CLEANUP_POLICY_DELETE)
        && expires) {
      loss = "deletes old records, so what it holds would vanish";
    } else if (CLEANUP_POLICY_DELETE.equals(wanted) && policy.contains(CLEANUP_POLICY_COMPACT)) {
      loss = "is compacted, so a record that waits there could be lost to a later one of its key";
    }
    if (loss != null) {
      throw new ClusterException(
          "%s has cleanup.policy=%s and %s; set its cleanup.policy=%s"
              .formatted(name, policy, loss, wanted));
    }
  }

  /** Returns the required and the preferred settings together. */
  public Map<String, String> settings() {
    return settingsWith(preferred);
  }

  /** Returns every choice among the preferred settings, from all of them down to none. */
  List<List<Preference>> choices() {
    List<List<Preference>> choices = List.of(List.of());
    for (Preference setting : preferred) {
      List<List<Preference>> longer = new ArrayList<>();
      for (List<Preference> without : choices) {
        List<Preference> with = new ArrayList<>(without);
        with.add(setting);
        longer.add(with);
        longer.add(without);
      }
      choices = longer;
    }
    return choices;
  }

  NewTopic request(List<Preference> chosen) {
    return new NewTopic(
            name,
            Optional.of(partitions),
            Optional.ofNullable(replicationFactor).map(Integer::shortValue))
        .configs(settingsWith(chosen));
  }

  private Map<String, String> settingsWith(List<Preference> chosen) {
    Map<String, String> settings = new HashMap<>(required);
    chosen.forEach(setting -> settings.put(setting.key(), setting.value()));
    return settings;
  }
}
