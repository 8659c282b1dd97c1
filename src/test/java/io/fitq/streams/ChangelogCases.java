package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.TopicSpec;
import io.fitq.support.Backend;
import io.fitq.support.OldBroker;
import io.fitq.support.Warnings;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The changelog's settings, and what compaction does with them. */
interface ChangelogCases extends OnKafka {
  @Test
  default void aForgottenUserLeavesTheChangelogOfAQuietPartition(@TempDir Path directory) {
    try (Deployment fitq = deploy(directory)) {
      // Only the topic says so: the service has to find out how often to write.
      createChangelog(fitq, Map.of("max.compaction.lag.ms", "2000", "delete.retention.ms", "100"));
      fitq.start();
      fitq.backend.ask("lovelace", START);
      fitq.backend.ask("lovelace", YES);
      fitq.backend.ask("babbage", START);
      Backend.await(() -> !recordsOf(fitq, "lovelace").isEmpty());

      fitq.backend.send(RecordType.EVENT, null, "lovelace", bytes(FORGET));

      Backend.await(
          () -> recordsOf(fitq, "lovelace").stream().allMatch(record -> record.value() == null));
      // Earlier brokers may keep a tombstone for ever.
      if (!OldBroker.isBefore(3, 1)) {
        Backend.await(() -> recordsOf(fitq, "lovelace").isEmpty());
      }
      assertThat(recordsOf(fitq, "babbage")).isNotEmpty();
    }
  }

  @Test
  default void theOperatorsTopicSettingsWin(@TempDir Path directory) {
    try (Deployment fitq =
        deploy(
            directory,
            "KAFKA_TOPIC_MAX_COMPACTION_LAG_MS=3600000",
            "KAFKA_TOPIC_SEGMENT_BYTES=2000000")) {
      fitq.prepare();

      assertThat(fitq.settingsOf(fitq.changelog()))
          .containsEntry("max.compaction.lag.ms", "3600000")
          .containsEntry("segment.bytes", "2000000")
          .containsEntry("cleanup.policy", "compact");
      assertThat(fitq.settingsOf(fitq.detour()))
          .containsEntry("segment.bytes", "2000000")
          .containsEntry("retention.ms", "-1");
    }
  }

  @Test
  default void theyReachAChangelogThatExistsOrAWarningSaysSo(@TempDir Path directory) {
    try (Warnings warnings = new Warnings("io.fitq.cluster");
        Deployment fitq =
            deploy(
                directory,
                "KAFKA_TOPIC_MAX_COMPACTION_LAG_MS=3600000",
                "KAFKA_TOPIC_DELETE_RETENTION_MS=1000")) {
      createChangelog(
          fitq, Map.of("max.compaction.lag.ms", "604800000", "segment.bytes", "134217728"));

      fitq.prepare();

      Backend.await(
          () -> fitq.settingsOf(fitq.changelog()).get("max.compaction.lag.ms").equals("3600000"));
      assertThat(fitq.settingsOf(fitq.changelog()))
          .containsEntry("segment.bytes", "134217728")
          .containsEntry("delete.retention.ms", "86400000");
      assertThat(warnings.lines())
          .filteredOn(line -> line.startsWith("kafka.topic."))
          .singleElement()
          .asString()
          .contains("delete.retention.ms is 1000", fitq.changelog(), "its value is 86400000");
    }
  }

  private static void createChangelog(Deployment fitq, Map<String, String> settings) {
    Map<String, String> compacted = Map.of("cleanup.policy", "compact");
    try (TopicAdmin admin = new TopicAdmin(fitq.backend.connection().cluster())) {
      admin.ensure(
          List.of(
              new TopicSpec(fitq.changelog(), Deployment.PARTITIONS, null, compacted, List.of())
                  .overriddenBy(settings)));
    }
  }

  /** Returns the values and tombstones whose keys name the user. */
  private static List<ConsumerRecord<byte[], byte[]>> recordsOf(Deployment fitq, String user) {
    List<ConsumerRecord<byte[], byte[]>> records = fitq.records(fitq.changelog());
    records.removeIf(
        record -> !new String(record.key(), StandardCharsets.ISO_8859_1).contains(user));
    return records;
  }
}
