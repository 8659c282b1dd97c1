package io.fitq.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Receipts;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceiptsIT {
  @Test
  void aServiceThatWritesNothingIsSeenUnderTheStreamsProtocolToo(@TempDir Path directory) {
    try (Deployment fitq =
        new Deployment(SharedBroker.servers(), directory, "KAFKA_GROUP_PROTOCOL=streams")) {
      fitq.prepare();
      try (Receipts receipts = new Receipts(fitq.backend.connection())) {
        assertThat(receipts.await(0, () -> {})).isFalse();
        fitq.start();
        assertThat(receipts.await(0, () -> {})).isTrue();
      }
    }
  }
}
