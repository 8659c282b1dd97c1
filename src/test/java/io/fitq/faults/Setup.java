package io.fitq.faults;

import io.fitq.support.JavaProcess;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a run deploys.
 *
 * @param settings environment variables of the instances
 * @param idleTimeout null for the default, which no run reaches
 * @param classPath where the instances' code comes from at first
 * @param isReleased whether to keep to what release 1.0.0 can do
 * @param replicated three brokers, or one
 */
record Setup(
    Map<String, String> settings,
    Duration idleTimeout,
    String classPath,
    boolean isReleased,
    boolean replicated) {
  static final Setup SHIPPED = new Setup(Map.of(), null, JavaProcess.OWN_CLASS_PATH, false, false);

  private static final String ONE_DAY = "86400000";

  /** Faults then heal sooner, so that more of them fit into a run. */
  Setup withShortTimeouts() {
    return with(
        Map.of(
            "FITQ_KAFKA_TRANSACTION_TIMEOUT_MS", "3000",
            "FITQ_KAFKA_SESSION_TIMEOUT_MS", "6000"));
  }

  /** Such a service refuses wait=true. */
  Setup atLeastOnce(Duration commitInterval) {
    return released()
        .with(
            Map.of(
                "FITQ_KAFKA_PROCESSING_GUARANTEE",
                "at_least_once",
                "FITQ_KAFKA_COMMIT_INTERVAL_MS",
                Long.toString(commitInterval.toMillis())));
  }

  /** Sessions expire within the run. */
  Setup withExpiry(Duration idle) {
    return new Setup(settings, idle, classPath, isReleased, replicated);
  }

  /** A commit times out in less than a second. */
  Setup withImpatientCommits() {
    return with(Map.of("FITQ_KAFKA_PRODUCER_MAX_BLOCK_MS", "500"));
  }

  Setup withStandbys(int replicas) {
    return with(Map.of("FITQ_KAFKA_NUM_STANDBY_REPLICAS", Integer.toString(replicas)));
  }

  Setup onThreeBrokers() {
    return new Setup(settings, idleTimeout, classPath, isReleased, true);
  }

  Setup released() {
    return new Setup(settings, idleTimeout, classPath, true, replicated);
  }

  Setup running(String jar) {
    return new Setup(settings, idleTimeout, jar, isReleased, replicated);
  }

  Setup with(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(more);
    return new Setup(all, idleTimeout, classPath, isReleased, replicated);
  }

  boolean expires() {
    return idleTimeout != null;
  }

  List<Trait> traits() {
    return isReleased ? Trait.RELEASED : Trait.ALL;
  }

  Trait traitOf(int user) {
    return traits().get(user % traits().size());
  }

  Duration transactionTimeout() {
    return millis("FITQ_KAFKA_TRANSACTION_TIMEOUT_MS");
  }

  Duration sessionTimeout() {
    return millis("FITQ_KAFKA_SESSION_TIMEOUT_MS");
  }

  /** Returns all that the instances are told, but for where they are. */
  Map<String, String> environment() {
    Map<String, String> environment = new HashMap<>();
    environment.put("FITQ_HTTP_PORT", "0");
    environment.put("FITQ_FORMAT", "avro");
    // The checker reads every record of the compacted topics, and all the items' news.
    environment.put("FITQ_KAFKA_TOPIC_MIN_COMPACTION_LAG_MS", ONE_DAY);
    if (!isReleased) {
      environment.put("FITQ_KAFKA_REPARTITION_PURGE_INTERVAL_MS", ONE_DAY);
    }
    for (Trait trait : traits()) {
      environment.putAll(trait.environment());
      if (expires()) {
        environment.put(trait.variable("idleTimeout"), idleTimeout.toMillis() + "ms");
      }
    }
    environment.putAll(settings);
    return environment;
  }

  /** Both time-outs are shipped as 10 s. */
  private Duration millis(String variable) {
    return Duration.ofMillis(Long.parseLong(settings.getOrDefault(variable, "10000")));
  }
}
