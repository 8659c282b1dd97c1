package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.Cluster;
import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.support.Warnings;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One task's send times out, in a transaction that it shares with another task. */
class FailedSendIT {
  @Test
  void allTasksStartAgainAndNoEventIsLost(@TempDir Path directory) {
    String user = UserKeys.userAt(0, Deployment.PARTITIONS);
    try (Deployment fitq =
            new Deployment(
                SharedBroker.servers(),
                directory,
                "KAFKA_PRODUCER_MAX_BLOCK_MS=1000",
                "KAFKA_COMMIT_INTERVAL_MS=3000");
        Admin admin = fitq.backend.connection().cluster().admin();
        Warnings log = new Warnings("org.apache.kafka.streams")) {
      fitq.start();
      Cluster.await(admin.deleteTopics(List.of(fitq.prefix + ".rejected")).all());
      // Its output shows that a commit has just passed, so the next two share a transaction.
      fitq.backend.ask(user, START);

      fitq.backend.send(RecordType.EVENT, null, user, bytes(YES));
      fitq.backend.send(
          RecordType.EVENT, null, UserKeys.userAt(1, Deployment.PARTITIONS), bytes("garbage"));
      Backend.await(() -> log.lines().toString().contains("not present in metadata"));
      fitq.backend.connection().ensureTopics(List.of(RecordType.REJECTION));
      fitq.backend.send(RecordType.EVENT, null, user, bytes(YES));

      assertThat(fitq.backend.next(user).step()).isEqualTo(2);
      assertThat(fitq.backend.next(user).step()).isEqualTo(3);
      assertThat(log.lines().toString())
          .contains("Replacing thread")
          .doesNotContain("are corrupted");
    }
  }
}
