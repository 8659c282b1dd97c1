package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.cluster.Topics;
import io.fitq.support.Events;
import io.fitq.support.JavaProcess;
import io.fitq.support.Programs;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs examples/: the clients talk to the example that embeds the topology. */
class ExamplesIT {
  private static final String PREFIX = "examples";
  private static final String PYTHON = System.getProperty("fitq.python", "/usr/bin/python3");

  @TempDir private static Path directory;
  private static JavaProcess host;

  @BeforeAll
  static void compileAndStart() throws IOException {
    List<String> javac = new ArrayList<>(List.of("-proc:none", "-d", directory.toString()));
    try (Stream<Path> sources = Files.list(Path.of("examples/java/src/main/java/example"))) {
      sources.forEach(source -> javac.add(source.toString()));
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, javac.toArray(String[]::new)))
        .isZero();
    host = java("OwnStreamsApplication");
    host.awaitReady();
  }

  @AfterAll
  static void stop() {
    host.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"InProcess", "SaveAndRestore", "KafkaClient"})
  void javaReachesACertificate(String example) {
    try (JavaProcess client = java(example)) {
      assertThat(client.awaitExit()).as(client.err()).isZero();
      assertCertifiedNearTheTruth(client.out());
    }
  }

  @Test
  void pythonReachesACertificateWithOnlyTheSchemas() {
    Programs.require(directory, PYTHON, "-c", "import avro.io, confluent_kafka");
    assertCertifiedNearTheTruth(
        Programs.run(
            directory, "", PYTHON, "examples/python/client.py", SharedBroker.servers(), PREFIX));
  }

  @Test
  void javaReportsRejectionsAndGoesOn() throws Exception {
    whileDisturbing(
        () -> {
          try (JavaProcess client = java("KafkaClient")) {
            assertThat(client.awaitExit()).as(client.err()).isZero();
            return client.err() + client.out();
          }
        });
  }

  @Test
  void pythonReportsRejectionsAndGoesOn() throws Exception {
    Programs.require(directory, PYTHON, "-c", "import avro.io, confluent_kafka");
    String command = "\"$0\" examples/python/client.py \"$@\" 2>&1";
    whileDisturbing(
        () ->
            Programs.run(
                directory, "", "sh", "-c", command, PYTHON, SharedBroker.servers(), PREFIX));
  }

  /**
   * As soon as the client has started its session, erases it and sends something unreadable in its
   * name. The client's own next answer is then rejected too.
   */
  private static void whileDisturbing(Supplier<String> client) throws Exception {
    Connection connection =
        Connection.of(
            new Cluster(Map.of("bootstrap.servers", SharedBroker.servers())),
            new Topics(PREFIX, 1, null),
            null,
            null);
    String events = connection.topics().name(RecordType.EVENT);
    try (TopicReader reader = new TopicReader(connection, List.of(events));
        Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of())) {
      producer.partitionsFor(events);
      reader.skipExisting();
      CompletableFuture<String> printed = CompletableFuture.supplyAsync(client);
      byte[] user = null;
      while (user == null && !printed.isDone()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(50))) {
          user = record.key();
        }
      }
      for (String event : List.of("{\"type\":\"FORGET\"}", "{not JSON")) {
        producer.send(new ProducerRecord<>(events, user, Events.bytes(event)));
      }
      assertThat(printed.get())
          .contains("rejected MALFORMED: ")
          .containsPattern("rejected (NO|WRONG)_SESSION: ")
          .containsPattern("(?m)^CERTIFIED ");
    }
  }

  private static void assertCertifiedNearTheTruth(String output) {
    assertThat(output).startsWith("CERTIFIED ");
    assertThat(Double.parseDouble(output.split("\\s")[1])).isBetween(0.2, 2.2);
  }

  private static JavaProcess java(String example) {
    // A later -cp replaces the one that JavaProcess gives.
    String classPath = directory + File.pathSeparator + System.getProperty("java.class.path");
    List<String> args = List.of(classPath, "example." + example, SharedBroker.servers(), PREFIX);
    return JavaProcess.start(directory, Map.of(), JavaProcess.LIGHT, "-cp", args);
  }
}
