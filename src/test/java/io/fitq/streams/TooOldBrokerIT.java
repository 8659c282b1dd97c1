package io.fitq.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fitq.cluster.ClusterException;
import io.fitq.support.JavaProcess;
import io.fitq.support.OldBroker;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TooOldBrokerIT {
  private static final String REFUSAL = "is too old: fitq needs Kafka 2.5 or later";

  @BeforeEach
  void needsSuchABroker() {
    assumeTrue(OldBroker.isBefore(2, 5), "run src/test/old-broker 2.4.1");
  }

  @Test
  void theServiceRefusesItInOneLine(@TempDir Path directory) {
    Map<String, String> environment =
        Map.of("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers(), "FITQ_HTTP_PORT", "0");
    try (JavaProcess service = JavaProcess.fitq(directory, environment, "run")) {
      assertThat(service.awaitExit()).isEqualTo(1);
      assertThat(service.errWithoutWaits()).startsWith("fitq: ").contains(REFUSAL).hasLineCount(1);
    }
  }

  @Test
  void soDoesTheLibrary() {
    FitqTopology.Builder builder =
        FitqTopology.builder(
            Map.of("bootstrap.servers", SharedBroker.servers(), "application.id", "host"));
    assertThatExceptionOfType(ClusterException.class)
        .isThrownBy(builder::connect)
        .withMessageContaining(REFUSAL);
  }
}
