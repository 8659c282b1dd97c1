package io.fitq.cli;

import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.TopicReader;
import io.fitq.support.AvroBytes;
import io.fitq.support.Backend;
import io.fitq.support.JavaProcess;
import io.fitq.support.MockRegistry;
import io.fitq.support.Reply;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as a process: how it stops, resumes and refuses to start. */
class RunLifecycleIT {
  private static final String CHANGELOG = "newer-fitq-sessions-changelog";

  private final Map<String, String> environment =
      new HashMap<>(Map.of("FITQ_HTTP_PORT", "0", "FITQ_PARTITIONS", "2", "FITQ_DATA_DIR", "data"));

  @TempDir private Path directory;

  @Test
  void anEmbeddedServiceGuardsItsDirectoryStopsCleanlyAndResumes() {
    Reply pending;
    try (JavaProcess first = run("--port", "0")) {
      try (Backend backend = backendOf(first)) {
        backend.ask("ada", START);
        pending = backend.ask("ada", YES);
      }
      assertThat(StartUpFailures.onlyLineOf(run("--port", "0"))).contains("in use", "--data-dir");
      assertThat(first.stop()).isZero();
      assertThat(first.err()).doesNotContain("ERROR", "\tat ");
    }
    try (JavaProcess second = run("--port", "0");
        Backend backend = backendOf(second)) {
      backend.next("ada");
      backend.next("ada");
      assertThat(backend.ask("ada", START).query()).isEqualTo(pending.query());
      assertThat(backend.ask("ada", NO).step()).isEqualTo(3);
      assertThat(second.err()).doesNotContain("ERROR", "\tat ");
    }
  }

  @Test
  void stopsCleanlyWhileAnEventWaitsForTheRegistry() {
    try (MockRegistry registry = new MockRegistry()) {
      environment.put("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers());
      environment.put("FITQ_TOPIC_PREFIX", "stopped-in-outage");
      environment.put("FITQ_SCHEMA_REGISTRY_URL", registry.url());
      try (JavaProcess waiting = run();
          Backend backend = new Backend(environment)) {
        waiting.awaitReady();
        backend.ask("ada", START);
        registry.answerAllWith(503, "down");
        byte[] yes =
            AvroBytes.confluent(registry, AvroBytes.schema("UserEvent"), Map.of("response", true));
        backend.send(RecordType.EVENT, null, "ada", yes);
        Backend.await(() -> waiting.err().contains("Events wait"));
        assertThat(waiting.stop()).isZero();
        assertThat(waiting.err()).doesNotContain("ERROR", "\tat ");

        registry.recover();
        try (JavaProcess resumed = run()) {
          resumed.awaitReady();
          assertThat(backend.next("ada").step()).isEqualTo(2);
          assertThat(backend.ask("ada", CLOSE).estimate().get("responses").asInt()).isEqualTo(1);
        }
      }
    }
  }

  @Test
  void stateOfANewerReleaseStopsTheServiceAndStaysAsItIs() {
    environment.put("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers());
    environment.put("FITQ_TOPIC_PREFIX", "newer");
    environment.put("FITQ_PARTITIONS", "1");
    try (Backend backend = new Backend(environment)) {
      try (JavaProcess first = run()) {
        backend.ask("ada", START);
        assertThat(first.stop()).isZero();
      }
      Map<Bytes, Bytes> newer = changelog(backend);
      try (Producer<byte[], byte[]> producer = backend.connection().cluster().producer(Map.of())) {
        newer.values().forEach(value -> value.get()[0] = 99);
        newer.forEach(
            (key, value) -> producer.send(new ProducerRecord<>(CHANGELOG, key.get(), value.get())));
      }
      backend.send(RecordType.EVENT, null, "ada", bytes(YES));

      try (JavaProcess older = run()) {
        assertThat(older.awaitExit()).isEqualTo(1);
        assertThat(older.err()).contains("fitq: the stored state has format version 99");
      }
      assertThat(changelog(backend)).isEqualTo(newer);
    }
  }

  @Test
  void explainsAnUnreachableCluster() {
    String closed = "127.0.0.1:" + JavaProcess.freePort();
    environment.put("FITQ_KAFKA_REQUEST_TIMEOUT_MS", "500");
    environment.put("FITQ_KAFKA_DEFAULT_API_TIMEOUT_MS", "500");
    assertThat(StartUpFailures.onlyLineOf(run("--bootstrap-servers", closed)))
        .contains(closed + " cannot be reached");
  }

  @Test
  void explainsATakenPort() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String port = Integer.toString(taken.getLocalPort());
      assertThat(StartUpFailures.onlyLineOf(run("--port", port))).contains(port + " is taken");
    }
  }

  private JavaProcess run(String... flags) {
    String[] args = Stream.concat(Stream.of("run"), Stream.of(flags)).toArray(String[]::new);
    return JavaProcess.fitq(directory, environment, args);
  }

  private static Map<Bytes, Bytes> changelog(Backend backend) {
    Map<Bytes, Bytes> latest = new HashMap<>();
    TopicReader.readAll(
        backend.connection(),
        CHANGELOG,
        record -> latest.put(Bytes.wrap(record.key()), Bytes.wrap(record.value())));
    return latest;
  }

  private static Backend backendOf(JavaProcess service) {
    return new Backend(Map.of("FITQ_BOOTSTRAP_SERVERS", service.ready("kafka")));
  }
}
