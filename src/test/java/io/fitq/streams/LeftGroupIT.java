package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.step.Event;
import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.KafkaStreams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stuck thread drops out of the group, while its tasks stay open and look as if they ran. */
class LeftGroupIT {
  private final CompletableFuture<Void> freed = new CompletableFuture<>();

  @Test
  void anInstanceShowsNoStateWhileAnotherMayHaveItsUsers(@TempDir Path directory) {
    try (Deployment fitq =
        new Deployment(SharedBroker.servers(), directory, "KAFKA_MAX_POLL_INTERVAL_MS=5000")) {
      fitq.heard.onHandled = this::handled;
      fitq.start();
      SessionLookup lookup = fitq.lookup();
      fitq.backend.ask("ada", START);
      Backend.await(() -> lookup.find("ada", "default") instanceof SessionLookup.Found);

      try {
        fitq.backend.send(RecordType.EVENT, null, "ada", bytes(YES));
        Backend.await(() -> lookup.find("ada", "default") instanceof SessionLookup.Unsettled);
        assertThat(fitq.streams().state()).isEqualTo(KafkaStreams.State.RUNNING);
      } finally {
        freed.complete(null);
      }

      assertThat(fitq.backend.next("ada").step()).isEqualTo(2);
      Backend.await(() -> lookup.find("ada", "default") instanceof SessionLookup.Found);
    }
  }

  private void handled(Event.Type type) {
    if (type == Event.Type.RESPONSE) {
      freed.join();
    }
  }
}
