package io.fitq.streams;

import static io.fitq.support.Events.CLOSE;
import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Reply;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a real broker shows: its limits on timestamps, and a restored changelog. */
class UnusualRecordsIT implements OnKafka {
  private static final String USER = UserKeys.userAt(0, Deployment.PARTITIONS);

  @Override
  public String servers() {
    return SharedBroker.servers();
  }

  @Test
  void anEventCountsWhateverItsTimestamp(@TempDir Path directory) throws Exception {
    try (Deployment fitq = deploy(directory);
        Admin admin = fitq.backend.connection().cluster().admin();
        Producer<byte[], byte[]> producer =
            fitq.backend.connection().cluster().producer(Map.of())) {
      String events = fitq.prefix + ".events";
      ConfigEntry anyTime =
          new ConfigEntry("message.timestamp.after.max.ms", Long.toString(Long.MAX_VALUE));
      admin
          .incrementalAlterConfigs(
              Map.of(
                  new ConfigResource(ConfigResource.Type.TOPIC, events),
                  List.of(new AlterConfigOp(anyTime, AlterConfigOp.OpType.SET))))
          .all()
          .get();
      long began = System.currentTimeMillis();
      fitq.start();
      fitq.backend.ask(USER, START);

      int responses = 0;
      for (long time : List.of(began + Duration.ofHours(2).toMillis(), Long.MAX_VALUE, 0L)) {
        // The second partition is not the user's, so that event takes the detour.
        for (int partition = 0; partition < 2; partition++) {
          producer
              .send(new ProducerRecord<>(events, partition, time, bytes(USER), bytes(YES)))
              .get();
          assertThat(fitq.backend.next(USER).responses()).isEqualTo(++responses);
          producer
              .send(new ProducerRecord<>(events, partition, time, bytes(USER), bytes("?")))
              .get();
          assertThat(fitq.backend.next(USER).reason()).isEqualTo("MALFORMED");
        }
      }

      long ended = System.currentTimeMillis();
      for (String topic :
          List.of(fitq.changelog(), fitq.prefix + ".queries", fitq.prefix + ".rejected")) {
        assertThat(fitq.records(topic))
            .isNotEmpty()
            .allSatisfy(record -> assertThat(record.timestamp()).isBetween(began, ended));
      }
    }
  }

  @Test
  void aUserWhoseChangelogHasLostItsChunksCanGoOn(@TempDir Path directory) throws Exception {
    try (Deployment fitq = deploy(directory, "EPSILON=0.1");
        Producer<byte[], byte[]> producer =
            fitq.backend.connection().cluster().producer(Map.of())) {
      fitq.start();
      fitq.backend.ask(USER, START);
      for (int i = 0; i < 20; i++) {
        fitq.backend.ask(USER, i % 2 == 0 ? YES : NO);
      }
      fitq.stop();
      // A chunk's key is the longest of those that begin with 1.
      byte[] chunk = {};
      for (ConsumerRecord<byte[], byte[]> record : fitq.records(fitq.changelog())) {
        chunk = record.key()[0] == 1 && record.key().length > chunk.length ? record.key() : chunk;
      }
      producer.send(new ProducerRecord<>(fitq.changelog(), 0, chunk, null)).get();
      fitq.restartOnAnEmptyDisk();

      assertThat(fitq.backend.ask(USER, CLOSE).reason()).isEqualTo("SESSION_DAMAGED");
      assertThat(fitq.backend.ask(USER, START).step()).isEqualTo(1);
      fitq.backend.ask(USER, YES);
      Reply result = fitq.backend.ask(USER, CLOSE);
      assertThat(result.estimate().get("responses").asInt()).isEqualTo(1);
    }
  }
}
