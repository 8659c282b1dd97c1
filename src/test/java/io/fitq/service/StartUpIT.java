package io.fitq.service;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import io.fitq.support.MockRegistry;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code fitq run} says while it starts. Each test holds one step of the start up. */
class StartUpIT {
  private final Map<String, String> environment =
      new HashMap<>(Map.of("FITQ_HTTP_PORT", "0", "FITQ_PARTITIONS", "1", "FITQ_DATA_DIR", "data"));

  @TempDir private Path directory;

  @Test
  void aBrokerThatDoesNotAnswer() {
    String closed = "127.0.0.1:" + JavaProcess.freePort();
    environment.put("FITQ_BOOTSTRAP_SERVERS", closed);
    try (JavaProcess service = run()) {
      awaitLine(service, "Waiting for Kafka at " + closed);
    }
  }

  @Test
  void aRegistryThatIsDownAndThenAMemberThatWasKilled() {
    useSharedBroker("slow-registry");
    environment.put("FITQ_KAFKA_SESSION_TIMEOUT_MS", "60000");
    try (MockRegistry registry = new MockRegistry()) {
      environment.put("FITQ_SCHEMA_REGISTRY_URL", registry.url());
      registry.answerAllWith(503, "down");
      try (JavaProcess killed = run()) {
        awaitLine(killed, "Waiting for the schema registry");
        registry.recover();
        killed.awaitReady();
        assertThat(killed.err()).doesNotContain("ERROR");
      }
      try (JavaProcess next = run()) {
        awaitLine(next, "Waiting to join the consumer group slow-registry");
      }
    }
  }

  @Test
  void catalogsAndStateThatTakeLongToRead() {
    useSharedBroker("slow-state");
    try (JavaProcess first = run();
        Backend backend = new Backend(environment)) {
      first.awaitReady();
      backend.send(RecordType.ITEM, null, "quiz/q1", bytes("{\"a\":1,\"b\":0}"));
      backend.ask("ada", START);
      assertThat(first.stop()).isZero();
      assertThat(first.err()).doesNotContain("ERROR");
    }
    // The broker holds each fetch back, in the hope of more bytes.
    for (String consumer : new String[] {"GLOBAL", "RESTORE"}) {
      environment.put("FITQ_KAFKA_" + consumer + "_CONSUMER_FETCH_MIN_BYTES", "1000000");
      environment.put("FITQ_KAFKA_" + consumer + "_CONSUMER_FETCH_MAX_WAIT_MS", "7000");
    }
    environment.put("FITQ_DATA_DIR", "empty");
    try (JavaProcess second = run()) {
      second.awaitReady();
      assertThat(second.err())
          .containsPattern("Waiting for the catalogs to load .*: 0% read, 0 of 1 offsets")
          .containsPattern("Waiting for the state to be restored .*: 0% read, 0 of \\d+ offsets")
          .doesNotContain("ERROR");
    }
  }

  private void useSharedBroker(String prefix) {
    environment.put("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers());
    environment.put("FITQ_TOPIC_PREFIX", prefix);
  }

  private JavaProcess run() {
    return JavaProcess.fitq(directory, environment, "run");
  }

  private static void awaitLine(JavaProcess service, String words) {
    Backend.await(() -> service.err().contains(words) || !service.isAlive());
    assertThat(service.err()).contains(words);
    assertThat(service.out()).isEmpty();
  }
}
