package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Fuzzer;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The requests of {@link RequestFuzzTest#onTheWire}, to a service that goes on to act on them. */
class RequestFuzzIT {
  @Test
  void noRequestFailsTheServerOrStopsTheService(@TempDir Path state) {
    Fuzzer fuzzer = new Fuzzer();
    try (Node node = new Node(SharedBroker.servers(), state, "fuzzed", DamagedRequests.TRAITS)) {
      Client.SOON.until(() -> node.client.get("/health/ready").status() == 200);

      DamagedRequests.send(node.client, fuzzer, Fuzzer.iterations(5000) / 5);

      assertThat(node.client.sendAndWait("last", "{\"type\":\"START\"}").status()).isEqualTo(200);
    }
    assertThat(fuzzer.outcomes())
        .contains("200", "202", "MALFORMED", "INVALID_FIELD", "UNKNOWN_TRAIT");
  }
}
