package io.fitq.streams;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacklogIT {
  private static final int RESPONSES = 12_000;

  /** So many that each is published anew for each of its responses. */
  private static final int ITEMS = 500;

  @ParameterizedTest
  @ValueSource(strings = {"classic", "streams"})
  void theUsersStayCloseToWhatTheItemsHaveLearnt(String protocol, @TempDir Path directory) {
    try (Deployment fitq =
        new Deployment(
            SharedBroker.servers(),
            directory,
            "RULE=track",
            "LEARN_ITEMS=true",
            "KAFKA_GROUP_PROTOCOL=" + protocol,
            "KAFKA_NUM_STREAM_THREADS=2")) {
      AtomicLong handled = new AtomicLong();
      AtomicLong mostAhead = new AtomicLong();
      fitq.heard.onHandled =
          type ->
              mostAhead.accumulateAndGet(
                  handled.incrementAndGet() - fitq.heard.answers.get(), Math::max);
      try (Producer<byte[], byte[]> producer =
          fitq.backend.connection().cluster().producer(Map.of())) {
        for (int sent = 0; sent < RESPONSES; sent++) {
          String response =
              "{'response':%b,'itemId':'item-%d'}".formatted(sent % 7 < 4, sent % ITEMS);
          // Two thirds take the detour.
          producer.send(
              new ProducerRecord<>(
                  fitq.prefix + ".events",
                  sent % Deployment.PARTITIONS,
                  bytes("user-" + sent / 20),
                  bytes(response)));
        }
      }

      fitq.start();

      Backend.await(() -> fitq.heard.answers.get() == RESPONSES);
      assertThat(mostAhead).hasValueLessThan(RESPONSES / 2);
    }
  }
}
