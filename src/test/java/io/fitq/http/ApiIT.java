package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.broker.EmbeddedBroker;
import io.fitq.cluster.TopicReader;
import io.fitq.http.Client.Reply;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiIT {
  private static final String START = "{\"type\":\"START\"}";
  private static final String YES = "{\"response\":true}";
  private static final List<String> ODD_USERS =
      List.of(
          "a/b",
          "a%2Fb",
          "100%",
          "a+b",
          "a b",
          ".",
          "..",
          "../../..",
          "-",
          "a;b",
          "..;x",
          "a\\b",
          "a?b&user=c#d",
          "<b>\"x\"</b>",
          "Zoë/李雷/😀",
          "line\nbreak",
          "李".repeat(85));

  @TempDir private static Path directory;
  private static EmbeddedBroker broker;
  private static Node node;

  @BeforeAll
  static void start() {
    broker = EmbeddedBroker.start(directory.resolve("broker"), 0, Map.of());
    node = new Node(broker.bootstrapServers(), directory.resolve("first"));
    SOON.until(() -> node.client.get("/health/ready").status() == 200);
  }

  @AfterAll
  static void stop() {
    node.close();
    broker.close();
  }

  @Test
  void aRequestWithAnIdInItsHeadersCountsOnce() {
    SOON.until(() -> node.client.sendAndWait("ida", START), reply -> reply.status() == 200);
    Client cloudEvent = node.client.with("ce-specversion: 1.0").with("CE-Source: /web");
    for (Client client :
        List.of(node.client.with("idempotency-KEY: k"), cloudEvent.with("ce-id: 1"))) {
      Client.ok(client.sendAndWait("ida", YES));
      client.sendAndWait("ida", YES).assertProblem(409, "DUPLICATE");
    }
  }

  @Test
  void followsASessionFromNothingToItsResultAndItsErasure() {
    SOON.until(() -> node.client.session("ann"), reply -> reply.status() != 503)
        .assertProblem(404, "NO_SESSION");
    node.client.get("/v1/users/ann/traits/other").assertProblem(404, "UNKNOWN_TRAIT");
    send("ann", START);
    for (int step = 1; step <= 20; step++) {
      send("ann", "{\"response\":%s,\"step\":%d}".formatted(step % 2 == 0, step));
    }
    JsonNode open = await("ann", json -> json.path("responses").asInt() == 20);
    assertThat(open.at("/query/step").asInt()).isEqualTo(21);
    assertThat(open.has("trace")).isFalse();
    assertThat(node.client.get("/v1/users/ann/traits/default?trace=true").json().get("trace"))
        .hasSize(20);

    send("ann", "{\"type\":\"CLOSE\"}");
    JsonNode ended = await("ann", json -> json.path("status").asText().equals("ENDED"));
    assertThat(ended.at("/result/outcome").asText()).isEqualTo("CLOSED");
    assertThat(ended.at("/result/lower").asDouble())
        .isCloseTo(open.get("lower").asDouble(), within(1e-6));

    send("ann", "{\"type\":\"FORGET\"}");
    await("ann", json -> json.path("reason").asText().equals("NO_SESSION"));
  }

  @Test
  void takesAnEventInAnEnvelope() {
    send("eve", "{\"specversion\":\"1.0\",\"type\":\"x\",\"data\":{\"Type\":\"Start\"}}");
    send("eve", "{\"schema\":null,\"payload\":{\"RESPONSE\":true}}");
    JsonNode open = await("eve", json -> json.path("responses").asInt() == 1);
    assertThat(open.at("/query/step").asInt()).isEqualTo(2);
    node.client.send("eve", "{\"op\":\"c\",\"after\":{}}").assertProblem(400, "INVALID_FIELD");
  }

  @Test
  void refusesBadEvents() {
    node.client.send("bob", "").assertProblem(400, "MISSING_VALUE");
    node.client.send("bob", "{").assertProblem(400, "MALFORMED");
    assertThat(
            node.client
                .send("bob", "{\"response\":true,\"dificulty\":1}")
                .assertProblem(400, "INVALID_FIELD"))
        .contains("difficulty");
  }

  @Test
  void theQueryCarriesTheReceiptAndTheTraceparent() {
    String traceparent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
    JsonNode receipt = node.client.with("traceparent: " + traceparent).send("cyd", START).json();
    List<ConsumerRecord<byte[], byte[]>> queries = new ArrayList<>();
    try (TopicReader reader = new TopicReader(node.connection, List.of("fitq.queries"))) {
      SOON.until(
          () -> {
            reader.poll(Duration.ofMillis(100)).forEach(queries::add);
            queries.removeIf(query -> !new String(query.key(), UTF_8).equals("cyd"));
            return !queries.isEmpty();
          });
    }
    assertThat(queries.get(0).headers())
        .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
        .contains(
            "traceparent=" + traceparent,
            "fitq.source.partition=" + receipt.get("partition"),
            "fitq.source.offset=" + receipt.get("offset"));
  }

  @Test
  void anIdThatNoPathCanCarryGoesInTheQuery() {
    assertThat(node.client.post("/v1/users/-/events?user=a%00+b", START).status()).isEqualTo(202);
    SOON.until(() -> node.holds("a\0 b"));
    send("c+d", START);
    SOON.until(() -> node.client.get("/v1/users/c+d/traits/default").status() == 200);
  }

  @Test
  void hidesWhatIsStoredButNotCommitted() {
    send("dee", START);
    await("dee", json -> json.has("query"));
    CompletableFuture<Void> stored = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    node.beforeCommit =
        () -> {
          stored.complete(null);
          released.join();
        };
    try {
      send("dee", YES);
      SOON.until(stored::isDone);
      assertThat(node.client.session("dee").json().at("/query/step").asInt()).isEqualTo(1);
    } finally {
      released.complete(null);
    }
    await("dee", json -> json.at("/query/step").asInt() == 2);
  }

  @Test
  void eitherInstanceAnswersForEveryUserAndSoDoesTheSurvivor() {
    ODD_USERS.forEach(user -> send(user, START));
    ODD_USERS.forEach(user -> await(user, json -> json.has("query")));

    Node first = node;
    Node second = new Node(broker.bootstrapServers(), directory.resolve("second"));
    // The newcomer survives, since it has to restore every session from the changelog.
    node = second;
    CompletableFuture<Void> stopped;
    try {
      SOON.until(
          () -> {
            boolean split = holdsSome(first) && holdsSome(second);
            return answersForAll(first) & answersForAll(second) && split;
          });
      String remote = ODD_USERS.stream().filter(first::holds).findFirst().orElseThrow();
      second
          .client
          .with(Forwarder.HEADER + ": fitq")
          .session(remote)
          .assertProblem(503, "REBALANCING");
    } finally {
      stopped = CompletableFuture.runAsync(first::close);
    }
    SOON.until(
        () -> {
          boolean alone = stopped.isDone();
          return answersForAll(second) && alone;
        });
    stopped.join();
    assertThat(ODD_USERS).allMatch(second::holds);
  }

  /** Fails on any answer but the right session or a request to try again. */
  private static boolean answersForAll(Node asked) {
    boolean all = true;
    for (String user : ODD_USERS) {
      Reply reply = asked.client.session(user);
      if (reply.status() == 503) {
        assertThat(reply.headers()).containsKey("Retry-After");
        all = false;
      } else {
        assertThat(reply.json().at("/query/userId").asText()).as(reply.body()).isEqualTo(user);
      }
    }
    return all;
  }

  private static boolean holdsSome(Node asked) {
    return ODD_USERS.stream().anyMatch(asked::holds);
  }

  private static void send(String user, String event) {
    Reply reply = node.client.send(user, event);
    assertThat(reply.status()).as(reply.body()).isEqualTo(202);
  }

  private static JsonNode await(String user, Predicate<JsonNode> condition) {
    return SOON.until(() -> node.client.session(user).json(), condition);
  }
}
