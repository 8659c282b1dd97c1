package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static io.fitq.http.Client.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.broker.EmbeddedBroker;
import io.fitq.support.JavaProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** {@code fitq run} as a process of its own, as an orchestrator sees it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ProbesIT {
  private static final String TOKEN = "s3cret";

  @TempDir private static Path directory;
  private static EmbeddedBroker broker;
  private static boolean brokerIsUp;
  private static JavaProcess service;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(
        directory.resolve("fitq.yaml"),
        "traits: {default: {rule: confidence, epsilon: 3, delta: 0.4}}");
    broker = EmbeddedBroker.start(directory.resolve("broker"), 0, Map.of());
    brokerIsUp = true;
    service = run("first", 0);
    client =
        Client.of(URI.create(service.ready("http")).getPort())
            .with("Authorization: Bearer " + TOKEN);
  }

  @AfterAll
  static void stop() {
    service.close();
    if (brokerIsUp) {
      broker.close();
    }
  }

  @Test
  @Order(1)
  void thePageIsServedAndTheMetricsCountACertificateButNameNobody() {
    assertThat(client.get("/").body()).contains("assets/main.js");
    assertThat(client.get("/assets/main.js").body()).contains("import");

    ok(Crowd.settled(() -> client.sendAndWait("Zoë", "{\"type\":\"START\"}")));
    String answer = "{\"difficulty\":0,\"response\":%s}";
    int answers = 1;
    while (ok(client.sendAndWait("Zoë", answer.formatted(answers % 2 == 0)))
        .get("result")
        .isNull()) {
      answers++;
    }

    assertThat(client.get("/metrics").body())
        .contains(
            "fitq_certificate_questions_sum " + answers, "kafka_stream_thread_", "fitq_ready 1.0")
        .doesNotContain("Zoë", TOKEN);
  }

  @Test
  @Order(2)
  void aChosenPortThatIsTakenEndsTheStartWithOneLine() {
    try (JavaProcess second = run("second", client.port())) {
      assertThat(second.awaitExit()).isEqualTo(1);
      assertThat(second.err().lines()).singleElement().asString().contains("--http-port");
    }
  }

  @Test
  @Order(3)
  void withoutKafkaItIsLiveButNotReady() {
    SOON.until(() -> client.get("/health/ready").status() == 200);
    brokerIsUp = false;
    broker.close();
    client.send("ann", "{\"type\":\"START\"}").assertProblem(503, "KAFKA_UNAVAILABLE");
    SOON.until(() -> client.get("/health/ready").body().contains("KAFKA_UNAVAILABLE"));
    client.session("ann").assertProblem(503, "KAFKA_UNAVAILABLE");
    assertThat(client.get("/health/live").status()).isEqualTo(200);
    assertThat(service.out() + service.err()).doesNotContain(TOKEN);
  }

  private static JavaProcess run(String name, int port) {
    return JavaProcess.fitq(
        directory.resolve(name),
        Map.of("FITQ_HTTP_TOKEN", TOKEN),
        "run",
        "--config=" + directory.resolve("fitq.yaml"),
        "--bootstrap-servers=" + broker.bootstrapServers(),
        "--partitions=1",
        "--data-dir=data",
        "--http-port=" + port);
  }
}
