package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.support.Backend;
import io.fitq.support.LogisticUser;
import io.fitq.support.Reply;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sessions across partitions and restarts. */
interface SessionCases extends OnKafka {
  @ParameterizedTest
  @ValueSource(strings = {"confidence", "sharp"})
  default void restartsChangeNothingInASession(String rule, @TempDir Path directory) {
    try (Deployment fitq = deploy(directory, "RULE=" + rule, "EPSILON=0.7", "FORMAT=avro")) {
      Learner unbroken = Learner.start(fitq.settings());
      List<Query> queries = new ArrayList<>();
      List<Boolean> answers = new ArrayList<>();
      for (LogisticUser ada = new LogisticUser(1, new Random(5)); unbroken.isOpen(); ) {
        queries.add(unbroken.query());
        boolean yes = ada.saysYes(unbroken.query().difficulty());
        answers.add(yes);
        unbroken.respond(yes);
      }

      fitq.start();
      Reply reply = fitq.backend.ask("ada", START);
      for (Query expected : queries) {
        if (expected.step() == queries.size() / 2) {
          fitq.restart();
          assertThat(fitq.backend.ask("ada", START).query()).isEqualTo(reply.query());
        } else if (expected.step() == queries.size() - 1) {
          fitq.restartOnAnEmptyDisk();
        }
        assertThat(reply.step()).isEqualTo(expected.step());
        assertThat(reply.query().get("difficulty").asDouble()).isEqualTo(expected.difficulty());
        assertThat(reply.query().get("progress").asDouble()).isEqualTo(expected.progress());
        reply = fitq.backend.ask("ada", answers.get(expected.step() - 1) ? YES : NO);
      }
      assertThat(reply.outcome()).isEqualTo("CERTIFIED");
      assertThat(reply.estimate().get("estimate").asDouble())
          .isEqualTo(unbroken.result().estimate());
    }
  }

  @Test
  default void responsesOnAForeignPartitionReachTheSession(@TempDir Path directory) {
    // The detour must not depend on how the application's producer picks partitions.
    try (Deployment fitq =
        deploy(directory, "RULE=budget", "BUDGET=4", "KAFKA_PARTITIONER_IGNORE_KEYS=true")) {
      String user = UserKeys.userAt(0, Deployment.PARTITIONS);
      fitq.start();
      String session = fitq.backend.ask(user, START).sessionId();
      for (String response : List.of(YES, NO, NO, YES)) {
        fitq.backend.send(RecordType.EVENT, 2, user, bytes(response));
      }
      Reply result = fitq.backend.nextResult(user);
      assertThat(result.outcome()).isEqualTo("BUDGET_SPENT");
      assertThat(result.sessionId()).isEqualTo(session);
      assertThat(result.headers())
          .containsExactly("fitq.source.partition=2", "fitq.source.offset=3");
      assertThat(fitq.heard.detours).hasValue(4);
    }
  }

  @Test
  default void forgetLeavesATombstoneForEveryKey(@TempDir Path directory) {
    try (Deployment fitq = deploy(directory, "TRAITS_SPICE_RULE=sharp")) {
      fitq.start();
      fitq.backend.ask("ada", "{'type':'START','trait':'spice'}");
      fitq.backend.ask("ada", "{'type':'CLOSE','trait':'spice'}");
      for (int i = 0; i < 40; i++) {
        fitq.backend.ask("ada", "{'response':true,'difficulty':0}");
      }
      assertThat(keysInChangelog(fitq)).hasSizeGreaterThan(4);
      fitq.backend.send(RecordType.EVENT, null, "ada", bytes(FORGET));
      assertThat(fitq.backend.ask("ada", YES).reason()).isEqualTo("NO_SESSION");
      // A transaction becomes visible on one topic a moment before another.
      Backend.await(() -> keysInChangelog(fitq).isEmpty());
    }
  }

  private static Set<Bytes> keysInChangelog(Deployment fitq) {
    List<KeyValue<byte[], byte[]>> records =
        fitq.records(fitq.changelog()).stream()
            .map(record -> KeyValue.pair(record.key(), record.value()))
            .toList();
    return UserKeys.of("ada", UserKeys.surviving(records));
  }

  @Test
  default void aProfileOutlivesExpiryAndTheDiskUntilItIsForgotten(@TempDir Path directory) {
    try (Deployment fitq =
        deploy(directory, "RULE=track", "FORMAT=avro", "IDLE_TIMEOUT=2s", "RESULT_RETENTION=1ms")) {
      Reply last = null;
      fitq.start();
      for (int i = 0; i < 3; i++) {
        last = fitq.backend.ask("lovelace", "{'response':true,'difficulty':0}");
      }
      assertThat(fitq.backend.nextResult("lovelace").outcome()).isEqualTo("EXPIRED");

      fitq.restartOnAnEmptyDisk();
      Reply again = fitq.backend.ask("lovelace", START);
      assertThat(again.sessionId()).isNotEqualTo(last.sessionId());
      assertThat(again.query().get("estimate").asDouble())
          .isEqualTo(last.query().get("estimate").asDouble())
          .isGreaterThan(0.5);

      fitq.backend.send(RecordType.EVENT, null, "lovelace", bytes(FORGET));
      String profiles = fitq.prefix + ".profiles";
      Backend.await(() -> latestValues(fitq, profiles).containsValue(null));
      assertThat(latestValues(fitq, profiles)).containsOnlyKeys("default/lovelace");
      assertThat(latestValues(fitq, fitq.changelog()).values()).containsOnlyNulls();
      assertThat(fitq.settingsOf(profiles)).containsEntry("cleanup.policy", "compact");
    }
  }

  /** Returns what compaction would leave of that user's records. */
  private static Map<String, byte[]> latestValues(Deployment fitq, String topic) {
    Map<String, byte[]> latest = new HashMap<>();
    for (var record : fitq.records(topic)) {
      latest.put(new String(record.key(), StandardCharsets.ISO_8859_1), record.value());
    }
    latest.keySet().removeIf(key -> !key.contains("lovelace"));
    return latest;
  }
}
