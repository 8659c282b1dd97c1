package io.fitq.streams;

import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.EventPublisher;
import io.fitq.session.Setting;
import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import io.fitq.support.Backend;
import io.fitq.support.MockRegistry;
import io.fitq.support.OldBroker;
import io.fitq.support.Pairs;
import io.fitq.support.Reply;
import io.fitq.support.Warnings;
import io.fitq.wire.Format;
import io.fitq.wire.RecordType;
import io.fitq.wire.SchemaRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a platform does to the service: outages, changed topics, a host application. */
interface PlatformCases extends OnKafka {
  @Test
  default void eventsWaitOutARegistryOutageAndCountOnce(@TempDir Path directory) {
    try (MockRegistry registry = new MockRegistry();
        Deployment fitq = deploy(directory, "SCHEMA_REGISTRY_URL=" + registry.url())) {
      fitq.start();
      fitq.backend.ask("ada", START);
      byte[] yes =
          AvroBytes.confluent(registry, AvroBytes.schema("UserEvent"), Map.of("response", true));
      registry.answerAllWith(503, "down");
      int before = registry.requests().size();
      fitq.backend.send(RecordType.EVENT, null, "ada", yes);
      fitq.backend.send(RecordType.EVENT, null, "ada", bytes(NO));
      Backend.await(() -> registry.requests().size() >= before + 3);
      registry.recover();

      assertThat(fitq.backend.next("ada").step()).isEqualTo(2);
      assertThat(fitq.backend.next("ada").step()).isEqualTo(3);
      assertThat(fitq.backend.ask("ada", CLOSE).estimate().get("responses").asInt()).isEqualTo(2);
    }
  }

  @Test
  default void lostOffsetsCountNothingTwice(@TempDir Path directory) throws Exception {
    try (Deployment fitq = deploy(directory);
        Admin admin = fitq.backend.connection().cluster().admin()) {
      String user = UserKeys.userAt(0, Deployment.PARTITIONS);
      fitq.start();
      fitq.backend.send(RecordType.EVENT, null, user, bytes(FORGET));
      fitq.backend.ask(user, START);
      fitq.backend.ask(user, YES);
      fitq.backend.send(RecordType.EVENT, 1, user, bytes(NO));
      assertThat(fitq.backend.next(user).step()).isEqualTo(3);
      fitq.stop();

      admin.deleteConsumerGroups(List.of(fitq.prefix)).all().get();
      fitq.start();

      // The detour is read again too, unless Streams has purged it, so there may be one more.
      for (int event = 0; event < 4; event++) {
        assertThat(fitq.backend.next(user).reason()).isEqualTo("ALREADY_READ");
      }
      fitq.backend.send(RecordType.EVENT, 1, user, bytes(CLOSE));
      Reply reply = fitq.backend.next(user);
      if (reply.topic().endsWith(".rejected")) {
        reply = fitq.backend.next(user);
      }
      assertThat(reply.estimate().get("responses").asInt()).isEqualTo(2);
    }
  }

  @Test
  default void aTopicThatIsCreatedAnewHasNoOffsetHandled(@TempDir Path directory) throws Exception {
    try (Warnings warnings = new Warnings("io.fitq.cluster");
        Deployment fitq = deploy(directory);
        Admin admin = fitq.backend.connection().cluster().admin()) {
      String events = fitq.prefix + ".events";
      fitq.start();
      fitq.backend.ask("ada", START);
      fitq.stop();
      admin.deleteTopics(List.of(events)).all().get();
      Backend.await(() -> fitq.backend.connection().partitionsOf(events) == 0);
      fitq.start();

      try (EventPublisher publisher = new EventPublisher(fitq.backend.connection(), Map.of())) {
        publisher.send("ada", Event.response(Event.DEFAULT_TRAIT, true, null, null));
      }
      if (OldBroker.isBefore(2, 8)) {
        // Without topic ids the two topics look alike, and each start has warned of that.
        assertThat(fitq.backend.next("ada").reason()).isEqualTo("ALREADY_READ");
        assertThat(warnings.lines()).hasSize(2).allMatch(line -> line.contains("no topic ids"));
      } else {
        assertThat(fitq.backend.next("ada").step()).isEqualTo(2);
        assertThat(warnings.lines()).isEmpty();
      }
    }
  }

  @Test
  default void addedPartitionsRefuseStartUp(@TempDir Path directory) throws Exception {
    try (Deployment fitq = deploy(directory);
        Admin admin = fitq.backend.connection().cluster().admin()) {
      String events = fitq.prefix + ".events";
      fitq.start();
      fitq.stop();
      admin.createPartitions(Map.of(events, NewPartitions.increaseTo(5))).all().get();
      Backend.await(() -> fitq.backend.connection().partitionsOf(events) == 5);
      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(fitq::start)
          .withMessageContaining(events + " has 5 partitions, but the sessions were stored for 3");
    }
  }

  @Test
  default void theLibraryCreatesTopicsOfTheShapeAskedFor() {
    String prefix = "shape-" + UUID.randomUUID();
    FitqTopology.Builder builder =
        FitqTopology.builder(Map.of("bootstrap.servers", servers(), "application.id", prefix))
            .topicPrefix(prefix)
            .partitions(2)
            .format(Format.AVRO);

    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(builder.replicationFactor(2)::connect)
        .withMessageContaining("cannot be created");
    try (FitqTopology fitq = builder.replicationFactor(1).connect()) {
      assertThat(fitq.partitions()).isEqualTo(2);
      assertThat(fitq.shared().connection().writer().writeMarker()).startsWith(0xC3, 0x01);
    }
  }

  @Test
  default void theTopologyRunsInsideAnotherApplication(@TempDir Path directory) {
    try (MockRegistry registry = new MockRegistry();
        Deployment topics = deploy(directory, "SCHEMA_REGISTRY_URL=" + registry.url())) {
      Properties properties = new Properties();
      properties.putAll(FitqTopology.recommendedProperties());
      properties.put("bootstrap.servers", servers());
      properties.put("application.id", "host-" + topics.prefix);
      properties.put("state.dir", directory.toString());
      StreamsBuilder builder = new StreamsBuilder();
      // The host answers every query itself, in the same transactions.
      builder.stream(topics.prefix + ".queries", Consumed.with(Serdes.String(), Serdes.String()))
          .mapValues(query -> bytes(YES))
          .to(topics.prefix + ".events", Produced.with(Serdes.String(), Serdes.ByteArray()));
      FitqTopology fitq =
          FitqTopology.builder(properties)
              .topicPrefix(topics.prefix)
              .registry(SchemaRegistry.at(URI.create(registry.url())).build())
              .trait("default", Pairs.trait().set(Setting.MAX_QUESTIONS, 5).build())
              .connect();
      fitq.addTo(builder);
      try (KafkaStreams host = new KafkaStreams(builder.build(), properties);
          fitq) {
        host.start();
        topics.backend.send(RecordType.EVENT, null, "ada", bytes(START));
        Reply result = topics.backend.nextResult("ada");
        assertThat(result.outcome()).isEqualTo("MAX_QUESTIONS");
        assertThat(result.responses()).isEqualTo(5);
        assertThat(registry.requests())
            .contains("POST /subjects/" + topics.prefix + ".queries-value/versions");
      }
    }
  }
}
