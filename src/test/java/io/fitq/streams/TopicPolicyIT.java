package io.fitq.streams;

import static io.fitq.support.Events.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.broker.EmbeddedBroker;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.TopicAdmin;
import io.fitq.support.Backend;
import io.fitq.support.Warnings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.AlterConfigPolicy;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cluster that forbids some topic settings, as managed ones do. */
class TopicPolicyIT {
  private static final String LAG = "max.compaction.lag.ms";
  private static final String SEGMENT = "segment.bytes";

  private static volatile Set<String> forbidden;
  private static volatile boolean frozen;
  @TempDir private static Path brokerDirectory;
  private static EmbeddedBroker broker;

  @TempDir private Path directory;

  public static final class Policy implements CreateTopicPolicy, AlterConfigPolicy {
    @Override
    public void validate(CreateTopicPolicy.RequestMetadata request) {
      for (String key : request.configs().keySet()) {
        // The brokers' own topics are exempt.
        if (forbidden.contains(key) && !request.topic().startsWith("__")) {
          throw new PolicyViolationException(key + " may not be set");
        }
      }
    }

    @Override
    public void validate(AlterConfigPolicy.RequestMetadata request) {
      if (frozen) {
        throw new PolicyViolationException("nothing may be changed");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void startBroker() {
    String policy = Policy.class.getName();
    broker =
        EmbeddedBroker.start(
            brokerDirectory,
            0,
            Map.of(
                "create.topic.policy.class.name",
                policy,
                "alter.config.policy.class.name",
                policy));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void theServiceStartsWithoutThemAndSaysWhatThatCosts() {
    forbidden = Set.of(LAG, SEGMENT);
    try (Warnings warnings = new Warnings("io.fitq.cluster");
        Deployment fitq = deploy()) {
      fitq.start();

      assertThat(fitq.backend.ask("ada", START).step()).isEqualTo(1);
      assertThat(fitq.settingsOf(fitq.changelog())).containsEntry("cleanup.policy", "compact");
      assertThat(warnings.lines())
          .satisfiesExactlyInAnyOrder(
              line -> assertThat(line).contains(SEGMENT, fitq.detour(), "disks"),
              line -> assertThat(line).contains(SEGMENT, fitq.changelog(), "restore"),
              line -> assertThat(line).contains(LAG, fitq.changelog(), "FORGET", "no deadline"));

      fitq.prepare();
      assertThat(warnings.lines()).as("at the next start").hasSize(4);
      assertThat(warnings.lines().get(3)).contains(LAG, "FORGET", "no deadline");
    }
  }

  @Test
  void whatIsAllowedIsKept() {
    forbidden = Set.of(SEGMENT);
    try (Deployment fitq = deploy()) {
      fitq.prepare();
      assertThat(fitq.settingsOf(fitq.changelog())).containsEntry(LAG, "604800000");
    }
    forbidden = Set.of(LAG);
    try (Deployment fitq = deploy()) {
      fitq.prepare();
      assertThat(fitq.settingsOf(fitq.changelog())).containsEntry(SEGMENT, "134217728");
    }
  }

  @Test
  void anOperatorsSettingIsNeverDropped() {
    forbidden = Set.of(LAG);
    try (Deployment fitq = deploy("KAFKA_TOPIC_MAX_COMPACTION_LAG_MS=3600000")) {
      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(fitq::prepare)
          .withMessageContainingAll("cannot be created", LAG + " may not be set");
    }
  }

  @Test
  void aChangelogThatMayNotBeChangedCostsAWarningOnly() {
    forbidden = Set.of();
    try (Warnings warnings = new Warnings("io.fitq.cluster");
        Deployment fitq = deploy()) {
      fitq.prepare();
      frozen = true;
      FitqTopology.builder(
              Map.of(
                  "bootstrap.servers",
                  broker.bootstrapServers(),
                  "application.id",
                  fitq.prefix,
                  "topic." + LAG,
                  3_600_000))
          .topicPrefix(fitq.prefix)
          .connect()
          .close();

      assertThat(warnings.lines())
          .singleElement()
          .asString()
          .contains("kafka.topic." + LAG + " is 3600000", "its value is 604800000");
    } finally {
      frozen = false;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ".profiles | compact,delete",
        ".item-estimates | delete,compact",
        "-fitq-sessions-changelog | compact,delete",
        "-fitq-learnt-items-changelog | delete",
        ".events | compact",
        "-fitq-detour-repartition | compact"
      })
  void aPolicyThatLosesRecordsIsRefused(String suffix, String policy) {
    forbidden = Set.of();
    try (Deployment fitq = deploy("LEARN_ITEMS=true", "RULE=track");
        TopicAdmin admin = new TopicAdmin(fitq.backend.connection().cluster())) {
      fitq.prepare();
      String topic = fitq.prefix + suffix;
      assertThat(admin.trySet(topic, "cleanup.policy", policy)).isTrue();
      Backend.await(() -> fitq.settingsOf(topic).get("cleanup.policy").equals(policy));

      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(fitq::prepare)
          .withMessageContainingAll(topic, "set its cleanup.policy");
    }
  }

  @Test
  void soIsAnOperatorsWishForOne() {
    forbidden = Set.of();
    try (Deployment fitq = deploy("KAFKA_TOPIC_CLEANUP_POLICY=compact,delete")) {
      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(fitq::prepare)
          .withMessageContaining("kafka.topic.cleanup.policy");
    }
  }

  private Deployment deploy(String... settings) {
    return new Deployment(broker.bootstrapServers(), directory, settings);
  }
}
