package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.support.JavaProcess;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The studies draw their own lots, so delta is tiny: no certificate here is wrong by chance. */
class StudyDemoIT {
  @TempDir private Path directory;

  @Test
  void certifiesThePriceThatHalfTheCrowdAccepts() throws IOException {
    JsonNode report = study("range: [0, 100], epsilon: 15");

    // 0.8 / (1 + (price / 40)^2.8) is a half there.
    double truth = 40 * Math.pow(0.6, 1 / 2.8);
    assertThat(report.get("truth").asDouble()).isCloseTo(truth, within(1e-6));
    assertThat(report.get("estimate").asDouble()).isCloseTo(truth, within(15.0));
  }

  @Test
  void theTruthIsThatOfTheConfiguredGoal() throws IOException {
    JsonNode report = study("goal: revenue, range: [0, 100], spacing: 25, tolerance: 0.5");

    // The four prices earn 15.8, 13.9, 8.8 and 5.7, and those above 7.9 may be certified.
    assertThat(report.get("truth").asDouble()).isEqualTo(25);
    assertThat(report.get("estimate").asDouble()).isIn(25.0, 50.0, 75.0);
  }

  private JsonNode study(String settings) throws IOException {
    Path config = directory.resolve("fitq.yaml");
    Files.writeString(config, "traits: {default: {rule: crowd, delta: 0.00001, " + settings + "}}");
    Map<String, String> environment =
        Map.of(
            "FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers(),
            "FITQ_HTTP_PORT", Integer.toString(JavaProcess.freePort()));
    try (JavaProcess demo =
        JavaProcess.fitq(
            directory,
            environment,
            "demo",
            "--study",
            "--config=" + config,
            "--users=100",
            "--json")) {
      assertThat(demo.awaitExit()).as(demo.err()).isZero();
      assertThat(demo.err()).doesNotContain("ERROR");
      JsonNode report = new ObjectMapper().readTree(demo.out());
      assertThat(report.get("outcome").asText()).isEqualTo("CERTIFIED");
      return report;
    }
  }
}
