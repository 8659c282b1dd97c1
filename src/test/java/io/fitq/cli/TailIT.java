package io.fitq.cli;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Connection;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.support.AvroBytes;
import io.fitq.support.MockRegistry;
import io.fitq.support.SharedBroker;
import io.fitq.wire.Format;
import io.fitq.wire.Origin;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailIT {
  @AutoClose private final MockRegistry registry = new MockRegistry();
  private final String prefix = "tail-" + UUID.randomUUID();
  private final Map<String, String> environment =
      Map.of(
          "FITQ_BOOTSTRAP_SERVERS",
          SharedBroker.servers(),
          "FITQ_TOPIC_PREFIX",
          prefix,
          "FITQ_PARTITIONS",
          "1",
          "FITQ_SCHEMA_REGISTRY_URL",
          registry.url());
  private final StringWriter notes = new StringWriter();

  @Test
  void printsAvroWhoseSchemaIsNamedInAHeader() throws Exception {
    int id = registry.register(AvroBytes.withFields("{'name':'response','type':'boolean'}"));
    ProducerRecord<byte[], byte[]> record = record(RecordType.EVENT, "ada", new byte[] {1});
    record.headers().add("__value_schema_id", AvroBytes.confluent(id));
    produce(RecordType.EVENT, List.of(record));

    assertThat(run("tail", "events", "--exit"))
        .containsExactly("{\"userId\":\"ada\",\"response\":true}");
  }

  @Test
  void printsProfilesAndTheirTombstonesButNoNudge() throws Exception {
    Instant time = Instant.ofEpochMilli(1_700_000_000_000L);
    Profile profile =
        new Profile(
            "a/b",
            "t",
            1,
            0.5,
            3,
            time,
            new Profile.Certificate(new UUID(1, 2), 1, 0.5, 0.05, time));
    RecordType type = RecordType.PROFILE;
    produce(
        type,
        List.of(
            record(type, "t/a/b", new RecordWriter(Format.JSON, null, prefix).write(profile)),
            record(type, "/0", null),
            record(type, "t/a/b", new RecordWriter(Format.AVRO, null, prefix).write(profile)),
            record(type, "t/a/b", null)));

    assertThat(run("tail", "profiles", "--exit", "--count=3"))
        .containsExactly(
            PlainJson.of(profile),
            PlainJson.of(profile),
            "{\"userId\":\"a/b\",\"trait\":\"t\",\"deleted\":true}");
  }

  @Test
  void showsThatSendAddsTimesAndLists(@TempDir Path directory) throws Exception {
    Path log =
        Files.writeString(
            directory.resolve("log"), "user,item,response,time,exclude\na,q,1,1700000000,q1|q2");
    run("send", log.toString(), "--format=avro");
    run("send", log.toString(), "--format=json");

    assertThat(run("tail", "events", "--exit"))
        .hasSize(2)
        .allMatch(
            event -> event.contains("\"exclude\":[\"q1\",\"q2\"],\"answeredAt\":1700000000000"));
  }

  @Test
  void printsOneUserOrOneTrait(@TempDir Path directory) throws Exception {
    RecordType type = RecordType.EVENT;
    produce(
        type,
        List.of(
            record(type, "'bob'", bytes("{'type':'START','trait':'spice'}")),
            record(type, "'ada'", bytes("{'type':'START'}")),
            record(
                type, "'ada'", bytes("{'schema':null,'payload':{'TYPE':'SKIP','TRAIT':'spice'}}")),
            record(type, "'ada'", bytes("{'type':'FORGET'}"))));
    String json = "--config=" + Files.writeString(directory.resolve("c"), "keyFormat: [json, int]");

    assertThat(run("tail", "events", "--exit", "--user=ada")).isEmpty();
    assertThat(run("tail", "events", json, "--user=ada", "--count=1"))
        .containsExactly("{\"userId\":\"ada\",\"type\":\"START\"}");
    assertThat(run("tail", "events", json, "--exit", "--user=ada", "--trait=spice"))
        .satisfiesExactly(
            line -> assertThat(line).contains("payload"),
            line -> assertThat(line).contains("FORGET"));
  }

  @Test
  void findsTheTraitOfAnItemAndOfARejectedEvent() throws Exception {
    RecordType type = RecordType.ITEM;
    produce(type, List.of(record(type, "spicy/1", null), record(type, "spice/1", null)));
    assertThat(run("tail", "items", "--exit", "--trait=spice"))
        .containsExactly("{\"key\":\"spice/1\",\"deleted\":true}");
    assertThat(notes.toString()).isEmpty();
    assertThat(run("tail", "items", "--exit", "--trait=spcie")).isEmpty();
    assertThat(notes.toString()).containsOnlyOnce("has the trait 'spcie'").contains("spice, spicy");

    List<ProducerRecord<byte[], byte[]>> rejections = new ArrayList<>();
    for (Format format : Format.values()) {
      for (String event : List.of("{'response':1}", "{'response':1,'trait':'spice'}", "?")) {
        Origin origin = new Origin("t", 0, rejections.size(), 0);
        byte[] value =
            new RecordWriter(format, null, prefix)
                .copyingRejected(true)
                .writeRejection(Refusal.TOO_MANY_TRAITS, "ada", origin, bytes(event), 0);
        rejections.add(record(RecordType.REJECTION, "ada", value));
      }
    }
    produce(RecordType.REJECTION, rejections);
    assertThat(run("tail", "rejected", "--exit", "--trait=spice", "--user=ada"))
        .map(line -> line.replaceAll(".*\"sourceOffset\":(\\d).*", "$1"))
        .containsExactly("1", "2", "4", "5");
  }

  private ProducerRecord<byte[], byte[]> record(RecordType type, String key, byte[] value) {
    return new ProducerRecord<>(type.topic(prefix), bytes(key), value);
  }

  private void produce(RecordType type, List<ProducerRecord<byte[], byte[]>> records)
      throws Exception {
    Connection connection = Connections.of(Config.load(null, environment, new Layer()));
    connection.ensureTopics(List.of(type));
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of())) {
      for (ProducerRecord<byte[], byte[]> record : records) {
        producer.send(record).get();
      }
    }
  }

  private List<String> run(String... args) {
    StringWriter out = new StringWriter();
    int exit = Main.run(environment, new PrintWriter(out), new PrintWriter(notes), args);
    assertThat(exit).as(notes::toString).isZero();
    return out.toString().lines().toList();
  }
}
