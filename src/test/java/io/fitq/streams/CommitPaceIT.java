package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commit interval outlasts each test, so every commit is one that drained input brought. */
class CommitPaceIT {
  private static final String INTERVAL = "KAFKA_COMMIT_INTERVAL_MS=600000";
  private static final String TIME_OUT = "KAFKA_PRODUCER_TRANSACTION_TIMEOUT_MS=900000";

  @TempDir Path directory;

  @Test
  void neitherAnEventNorTheDetourNorAnItemNorATimerWaitsForTheInterval() {
    try (Deployment fitq =
        new Deployment(
            SharedBroker.servers(),
            directory,
            INTERVAL,
            TIME_OUT,
            "RULE=track",
            "LEARN_ITEMS=true",
            "TRAITS_BRIEF_RULE=confidence",
            "TRAITS_BRIEF_LEARN_ITEMS=false",
            "TRAITS_BRIEF_IDLE_TIMEOUT=1s")) {
      fitq.start();
      String user = UserKeys.userAt(0, Deployment.PARTITIONS);

      assertThat(fitq.backend.ask(user, START).step()).isEqualTo(1);
      fitq.backend.send(RecordType.EVENT, 1, user, bytes("{'response':true,'itemId':'soup'}"));
      assertThat(fitq.backend.next(user).step()).isEqualTo(2);
      assertThat(fitq.heard.detours).hasValue(1);
      Backend.await(() -> !fitq.records(fitq.prefix + ".item-estimates").isEmpty());
      fitq.backend.send(RecordType.EVENT, null, "eve", bytes("{'type':'START','trait':'brief'}"));
      assertThat(fitq.backend.nextResult("eve").outcome()).isEqualTo("EXPIRED");
    }
  }

  @Test
  void aBacklogIsNotCommittedUntilItIsDrained() {
    int events = 5000;
    // Small fetches, so that the thread often has nothing at hand while more is waiting.
    String fetches = "KAFKA_MAX_PARTITION_FETCH_BYTES=1000";
    try (Deployment fitq =
        new Deployment(SharedBroker.servers(), directory, INTERVAL, TIME_OUT, fetches)) {
      String user = UserKeys.userAt(0, Deployment.PARTITIONS);
      try (Producer<byte[], byte[]> producer =
          fitq.backend.connection().cluster().producer(Map.of("batch.size", 1000))) {
        for (int sent = 0; sent < events; sent++) {
          producer.send(new ProducerRecord<>(fitq.prefix + ".events", bytes(user), bytes(START)));
        }
      }
      fitq.start();
      fitq.backend.next(user);

      List<ConsumerRecord<byte[], byte[]>> queries = fitq.records(fitq.prefix + ".queries");
      assertThat(queries).hasSize(events);
      // Each commit would have taken an offset for its marker.
      assertThat(queries.get(events - 1).offset()).isEqualTo(events - 1);
    }
  }
}
