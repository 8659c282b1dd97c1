package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoppingIT {
  @Test
  void aRequestThatTheStopCutsShortIsToldToTryElsewhere(@TempDir Path state) {
    Traits traits = Traits.of(Map.of(Event.DEFAULT_TRAIT, Pairs.PAPER));
    try (Node node = new Node(SharedBroker.servers(), state, "stop-" + UUID.randomUUID(), traits)) {
      node.addFailingRoute("/running", false);
      node.addFailingRoute("/stopping", true);

      assertThat(node.client.get("/running").status()).isEqualTo(500);
      assertThat(node.client.get("/stopping").status()).isEqualTo(503);
    }
  }
}
