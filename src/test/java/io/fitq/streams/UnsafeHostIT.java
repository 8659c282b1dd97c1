package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Applications that run the topology in ways that could lose an event or repeat an output. */
class UnsafeHostIT {
  /** What Spring's StreamsBuilderFactoryBean passes unless it is given another. */
  private static final KafkaClientSupplier PLAIN = new DefaultKafkaClientSupplier();

  @TempDir Path directory;

  @Test
  void aSupplierOfItsOwnIsRefusedUntilItIsWrapped() {
    Map<String, Object> recommended = FitqTopology.recommendedProperties();

    assertThat(refusal(recommended, PLAIN)).rootCause().hasMessageContaining("clients(yours)");
    assertThat(refusal(recommended, FitqTopology.clients(PLAIN))).isNull();
  }

  @Test
  void kafkasDefaultGuaranteeIsRefusedUnlessItIsAskedFor() {
    assertThat(refusal(Map.of(), PLAIN)).rootCause().hasMessageContaining("recommendedProperties");
    assertThat(refusal(Map.of("processing.guarantee", "at_least_once"), PLAIN)).isNull();
  }

  @Test
  void streamsWithoutTransactionalStoresIsRefused() {
    Set<String> older = new HashSet<>(StreamsConfig.configDef().names());
    older.remove("enable.transactional.statestores");

    assertThatThrownBy(() -> HostChecks.requireRecentStreams(older))
        .hasMessageContaining("Kafka Streams 4.4 or later");
  }

  @Test
  void aStateDirectoryThatCannotBeMadeIsNotBlamedOnKafka() throws IOException {
    Files.createFile(directory.resolve("disk-0"));
    try (Deployment fitq = new Deployment(SharedBroker.servers(), directory)) {
      assertThatThrownBy(() -> fitq.launch(0))
          .hasMessageStartingWith("the state directory cannot be used");
    }
  }

  /** Returns what stopped the application before its first output, or null if it gave one. */
  private Throwable refusal(Map<String, Object> base, KafkaClientSupplier clients) {
    try (Deployment topics = new Deployment(SharedBroker.servers(), directory)) {
      Properties properties = new Properties();
      properties.putAll(base);
      properties.put("bootstrap.servers", SharedBroker.servers());
      properties.put("application.id", topics.prefix);
      properties.put("state.dir", directory.toString());
      topics.backend.send(RecordType.EVENT, null, "ada", bytes(START));
      StreamsBuilder builder = new StreamsBuilder();
      CompletableFuture<Throwable> death = new CompletableFuture<>();
      FitqTopology fitq = FitqTopology.builder(properties).topicPrefix(topics.prefix).connect();
      fitq.addTo(builder);
      try (KafkaStreams host = new KafkaStreams(builder.build(), properties, clients);
          fitq) {
        host.setUncaughtExceptionHandler(
            error -> {
              death.complete(error);
              return fitq.exceptionHandler().handle(error);
            });
        host.start();
        String queries = topics.prefix + ".queries";
        Backend.await(
            () -> host.state() == KafkaStreams.State.ERROR || !topics.records(queries).isEmpty());
        assertThat(topics.records(queries)).hasSize(death.isDone() ? 0 : 1);
        return death.getNow(null);
      }
    }
  }
}
