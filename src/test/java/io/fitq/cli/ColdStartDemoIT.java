package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.support.JavaProcess;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColdStartDemoIT {
  @Test
  void bothErrorsFallWithNoCatalogAndUsersGetPicksOfTheirOwn(@TempDir Path directory)
      throws IOException {
    Map<String, String> environment =
        Map.of(
            "FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers(),
            "FITQ_HTTP_PORT", Integer.toString(JavaProcess.freePort()));
    try (JavaProcess demo =
        JavaProcess.fitq(directory, environment, "demo", "--cold-start", "--users=150", "--json")) {
      assertThat(demo.awaitExit()).as(demo.err()).isZero();
      JsonNode report = new ObjectMapper().readTree(demo.out());
      JsonNode stages = report.get("stages");
      JsonNode last = stages.get(stages.size() - 1);

      assertThat(last.get("responses").asInt()).isEqualTo(150 * 40);
      for (String error : new String[] {"difficultyRmse", "userRmse"}) {
        assertThat(last.get(error).asDouble())
            .isLessThan(0.75 * stages.get(0).get(error).asDouble());
      }
      assertThat(report.at("/examples/0/picks").findValuesAsText("itemId"))
          .hasSize(5)
          .isNotEqualTo(report.at("/examples/1/picks").findValuesAsText("itemId"));
      // The lead over one ranking for everybody depends on timing here; RecommenderTest has it
      // seeded.
      assertThat(report.get("liked").asDouble()).isGreaterThan(0.7);
      assertThat(demo.err()).doesNotContain("ERROR");
    }
  }
}
