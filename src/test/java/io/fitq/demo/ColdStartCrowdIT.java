package io.fitq.demo;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.support.SharedBroker;
import io.fitq.wire.Origin;
import io.fitq.wire.RecordType;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ColdStartCrowdIT {
  @Test
  @Timeout(120)
  void aRejectionEndsTheWait() {
    Connection connection =
        Connection.of(
            new Cluster(Map.of("bootstrap.servers", SharedBroker.servers())),
            new Topics("crowd-" + UUID.randomUUID(), 1, null),
            null,
            null);
    connection.ensureTopics(
        List.of(RecordType.QUERY, RecordType.ITEM_ESTIMATE, RecordType.REJECTION));
    Settings learning = Settings.builder().set(Setting.LEARN_ITEMS, true).build();
    byte[] rejection =
        connection
            .writer()
            .writeRejection(
                Refusal.TOO_MANY_TRAITS, "user-1", new Origin("t", 0, 0, 0), new byte[0], 0);

    try (Producer<byte[], byte[]> service = connection.cluster().producer(Map.of())) {
      BooleanSupplier rejecting =
          () -> {
            service.send(
                new ProducerRecord<>(connection.topics().name(RecordType.REJECTION), rejection));
            return true;
          };

      assertThatIllegalStateException()
          .isThrownBy(
              () -> new ColdStartCrowd(connection, learning, 1, 1).answer(share -> {}, rejecting))
          .withMessageContaining(Refusal.TOO_MANY_TRAITS.message());
    }
  }
}
