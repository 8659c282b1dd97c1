package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static io.fitq.http.Client.ok;
import static io.fitq.http.Crowd.settled;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.cluster.TopicReader;
import io.fitq.http.Client.Reply;
import io.fitq.session.Settings;
import io.fitq.session.Tracker;
import io.fitq.session.Traits;
import io.fitq.support.Imports;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Waiting, profiles and predictions: on one instance, then on two, then on the newcomer alone. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RecommenderIT {
  private static final String PREFIX = "recommender";
  private static final String START = "{\"type\":\"START\"}";
  private static final String YES = "{\"trait\":\"level\",\"response\":true,\"difficulty\":0";
  private static final String PLAIN = "{\"difficulties\":[-1,2]}";
  private static final Settings LEVEL = Pairs.trait("rule=track driftPerDay=0").build();
  private static final Traits TRAITS =
      Traits.of(
          Map.of(
              "default", Pairs.PAPER,
              "level", LEVEL,
              "sure", Pairs.trait("profile=true epsilon=3 delta=0.4").build(),
              "films", Pairs.trait("rule=track catalog=true").build(),
              "brief",
                  Pairs.trait("rule=track range=-20,20 idleTimeout=1s resultRetention=1s").build(),
              "unstocked", Pairs.trait("rule=track catalog=true").build()));
  private static final Crowd CROWD = new Crowd("films");

  @TempDir private static Path directory;
  private static Node node;
  private static Node second;

  @BeforeAll
  static void start() {
    node = new Node(SharedBroker.servers(), directory.resolve("first"), PREFIX, TRAITS);
    Imports.known(node.connection, "films", FilmRankings.CATALOG);
    SOON.until(() -> node.client.predict("nobody", "films", PLAIN).status() == 200);
    // With this one answered, the first transaction, which is slow, is over.
    settled(() -> node.client.sendAndWait("nobody", "{\"type\":\"FORGET\"}"));
  }

  @AfterAll
  static void stop() {
    CROWD.close();
    node.close();
    if (second != null) {
      second.close();
    }
  }

  @Test
  @Order(1)
  void anEventIsAnsweredWithItsOutputAndTheNextLookUpAgrees() {
    JsonNode query = ok(node.client.sendAndWait("ann", START)).get("query");
    for (int step = 1; step <= 20; step++) {
      assertThat(node.client.session("ann").json().get("query")).isEqualTo(query);
      String event = "{\"response\":%s,\"step\":%d}".formatted(step % 2 == 0, step);
      query = ok(node.client.sendAndWait("ann", event)).get("query");
      assertThat(query.get("step").asInt()).isEqualTo(step + 1);
    }
    Reply early = node.client.sendAndWait("ann", "{\"response\":true,\"step\":30}");
    assertThat(early.assertProblem(409, "WRONG_STEP")).contains("step 21");

    JsonNode closed = ok(node.client.sendAndWait("ann", "{\"type\":\"CLOSE\"}"));
    assertThat(closed.get("query").isNull()).isTrue();
    assertThat(closed.at("/result/outcome").asText()).isEqualTo("CLOSED");
    assertThat(node.client.session("ann").json().get("result")).isEqualTo(closed.get("result"));

    ok(node.client.sendAndWait("ann", YES + "}"));
    Reply forgotten = node.client.sendAndWait("ann", "{\"type\":\"FORGET\"}");
    assertThat(forgotten.status()).isEqualTo(204);
    assertThat(forgotten.body()).isEmpty();
    node.client.session("ann").assertProblem(404, "NO_SESSION");
    node.client.profile("ann", "level").assertProblem(404, "NO_PROFILE");
    assertThat(records(".queries", "ann"))
        .hasSize(22)
        .allMatch(record -> record.headers().lastHeader("fitq.wait") == null);
  }

  @Test
  @Order(1)
  void waitIsUnderstoodOrRefused() {
    Map<Integer, List<String>> queries =
        Map.of(
            200, List.of("wait=1", "wait=True"),
            202, List.of("wait=false", "wait=0", "await=true"),
            400, List.of("wait=5", "wait", "wait=1&wait=2"));
    queries.forEach(
        (status, some) ->
            assertThat(some)
                .extracting(
                    query -> node.client.post("/v1/users/bob/events?" + query, START).status())
                .containsOnly(status));
  }

  @Test
  @Order(1)
  void shortlistsAndTimesAreCheckedAndPassedOn() {
    ok(node.client.sendAndWait("cyd", YES + ",\"answeredAt\":1700000000000}"));
    assertThat(node.client.profile("cyd", "level").json().get("updatedAt").asLong())
        .isEqualTo(1_700_000_000_000L);
    String shortlist =
        """
        {"type":"START","trait":"films","candidates":["item-0","item-500"],"exclude":["item-500"]}
        """;
    assertThat(ok(node.client.sendAndWait("cyd", shortlist)).at("/query/itemId").asText())
        .isEqualTo("item-0");
    Map.of(
            "\"answeredAt\":1700000000",
            "milliseconds",
            "\"answeredAt\":17000000000000",
            "future",
            "\"candidates\":[\"a\"]",
            "catalog: true",
            "\"exclude\":[" + "\"a\",".repeat(1000) + "\"a\"]",
            "1000")
        .forEach(
            (field, cause) ->
                assertThat(
                        node.client
                            .send("cyd", YES + "," + field + "}")
                            .assertProblem(400, "INVALID_FIELD"))
                    .contains(cause));
  }

  @Test
  @Order(1)
  void threeYesesGiveAProfileThatPredictsAsTheLibraryDoes() {
    Tracker tracker = Tracker.start(LEVEL);
    for (int responses = 0; responses <= 3; responses++) {
      JsonNode chances = ok(node.client.predict("dee", "level", PLAIN)).get("probabilities");
      assertThat(chances)
          .map(JsonNode::asDouble)
          .containsExactly(tracker.probability(-1), tracker.probability(2));
      tracker.respond(0, true);
      ok(node.client.sendAndWait("dee", YES + "}"));
    }
    for (int responses = 0; responses < 3; responses++) {
      ok(node.client.sendAndWait("dee", YES.replace("level", "films") + "}"));
      ok(node.client.sendAndWait("dee", YES.replace("level", "brief") + "}"));
    }
    JsonNode profile = ok(node.client.profile("dee", "films"));
    assertThat(profile.get("responses").asInt()).isEqualTo(3);
    assertThat(profile.get("estimate").asDouble()).isFinite().isPositive();
    String items = "{\"items\":[\"item-999\",\"unknown\",\"item-0\"]}";
    JsonNode chances = ok(node.client.predict("dee", "films", items)).get("probabilities");
    assertThat(chances).hasSize(3);
    assertThat(chances.get(1).isNull()).isTrue();
    assertThat(chances.get(0).asDouble()).isPositive().isLessThan(chances.get(2).asDouble());
  }

  @Test
  @Order(1)
  void saysWhyATraitCannotAnswer() {
    Map.of("other", "UNKNOWN_TRAIT", "default", "PROFILES_OFF")
        .forEach(
            (trait, reason) -> {
              node.client.profile("eve", trait).assertProblem(404, reason);
              node.client.predict("eve", trait, PLAIN).assertProblem(404, reason);
              node.client.rank("eve", trait, "{}").assertProblem(404, reason);
              node.client.profiles(trait, List.of("eve")).assertProblem(404, reason);
            });
    node.client.rank("eve", "unstocked", "").assertProblem(409, "CATALOG_NOT_READY");
    assertThat(node.client.rank("eve", "level", "").assertProblem(400, "INVALID_FIELD"))
        .contains("no items");
    String items = "{\"items\":[\"a\"]}";
    node.client.predict("eve", "unstocked", items).assertProblem(409, "CATALOG_NOT_READY");
    assertThat(node.client.predict("eve", "level", items).assertProblem(400, "INVALID_FIELD"))
        .contains("catalog: true");
  }

  @Test
  @Order(2)
  void moreRequestsWaitThanTheServerHasThreadsUpToTheLimit() {
    node.limitWaiting(new WaitingRoom.Limits(250, Duration.ofSeconds(20)));
    CompletableFuture<Void> released = new CompletableFuture<>();
    node.beforeCommit = released::join;
    ExecutorService callers = Executors.newCachedThreadPool();
    List<CompletableFuture<Reply>> replies =
        IntStream.rangeClosed(0, 250)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> node.client.sendAndWait("many-" + i, START), callers))
            .toList();
    try {
      Object first = CompletableFuture.anyOf(replies.toArray(CompletableFuture[]::new)).join();
      assertThat(((Reply) first).assertProblem(503, "TOO_MANY_WAITING")).contains("not sent");
    } finally {
      released.complete(null);
      callers.shutdown();
    }
    assertThat(replies).filteredOn(reply -> reply.join().status() == 200).hasSize(250);
  }

  @Test
  @Order(3)
  void afterATimeOutTheAdviceKeepsAResponseFromCountingTwice() {
    node.limitWaiting(new WaitingRoom.Limits(1, Duration.ofMillis(300)));
    CompletableFuture<Void> released = new CompletableFuture<>();
    node.beforeCommit = released::join;
    Reply bare;
    try {
      bare = node.client.sendAndWait("fay", YES + "}");
      Reply stepped = node.client.sendAndWait("fay", YES + ",\"step\":2}");
      assertThat(stepped.assertProblem(503, "TIMED_OUT")).contains("again with the eventId");
    } finally {
      released.complete(null);
      node.limitWaiting(WaitingRoom.Limits.STANDARD);
    }
    assertThat(bare.assertProblem(503, "TIMED_OUT")).contains("may still count", "DUPLICATE");
    retry("fay", bare).assertProblem(409, "DUPLICATE");
    node.client.sendAndWait("fay", YES + ",\"step\":2}").assertProblem(409, "DUPLICATE");
    assertThat(node.client.profile("fay", "level").json().get("responses").asInt()).isEqualTo(2);
  }

  @Test
  @Order(4)
  void anOutputWhoseTransactionAbortsIsNeverReturned() {
    node.beforeCommit =
        () -> {
          node.beforeCommit = () -> {};
          throw new TaskMigratedException("as if the producer had been fenced");
        };
    Reply aborted = node.client.sendAndWait("gus", YES + "}");
    assertThat(aborted.assertProblem(503, "REBALANCING")).contains("may still count");
    retry("gus", aborted).assertProblem(409, "DUPLICATE");
    assertThat(node.client.profile("gus", "level").json().get("responses").asInt()).isEqualTo(1);
  }

  @Test
  @Order(5)
  void everyCallGetsItsOwnOutputWhileASecondInstanceJoinsAndAfterwards() {
    ok(node.client.sendAndWait("mangled", YES + "}"));
    damageInTheChangelog("mangled");
    second = new Node(SharedBroker.servers(), directory.resolve("second"), PREFIX, TRAITS);
    List<Client> both = List.of(node.client, second.client);
    SOON.until(
        () -> {
          CROWD.call(both);
          return IntStream.range(0, 20).anyMatch(i -> second.holds("many-" + i));
        });
    SOON.until(() -> both.stream().allMatch(client -> client.get("/health/ready").status() == 200));

    assertThat(CROWD.call(both)).as("503s once the group has settled").isZero();
    both.forEach(CROWD::assertCountedOnce);
  }

  @Test
  @Order(6)
  void eitherInstanceGivesTheSameProfilesAndPredictions() {
    String answer = "{\"trait\":\"sure\",\"difficulty\":0,\"response\":%s}";
    boolean yes = true;
    while (ok(second.client.sendAndWait("hal", answer.formatted(yes))).get("result").isNull()) {
      yes = !yes;
    }
    JsonNode hal = ok(node.client.profile("hal", "sure"));
    assertThat(hal.at("/certificate/epsilon").asDouble()).isEqualTo(3);
    for (Client client : List.of(node.client, second.client)) {
      assertThat(ok(client.profiles("sure", List.of("nobody", "hal", "hal"))).get("profiles"))
          .map(JsonNode::toString)
          .containsExactly("null", hal.toString(), hal.toString());
    }
    assertThat(ok(second.client.predict("dee", "level", PLAIN)))
        .isEqualTo(ok(node.client.predict("dee", "level", PLAIN)));
  }

  @Test
  @Order(6)
  void eitherInstanceRanksWhatTheUserHasNotAnswered() {
    new FilmRankings(List.of(node.client, second.client)).rankWhatTheUserHasNotAnswered();
  }

  @Test
  @Order(6)
  void eitherInstanceShowsAndUsesTastes() {
    new FilmRankings(List.of(node.client, second.client)).showAndUseTastes();
  }

  @Test
  @Order(6)
  void anInstancePassesOnWhateverTheOwnerAnswers() {
    ok(node.client.sendAndWait("ivy", START));
    Client other = node.holds("ivy") ? second.client : node.client;
    other.sendAndWait("ivy", "{\"response\":true,\"step\":9}").assertProblem(409, "WRONG_STEP");
    ok(other.with("traceparent: passed-on").sendAndWait("ivy", "{\"response\":true}"));
    assertThat(other.sendAndWait("ivy", "{\"type\":\"FORGET\"}").status()).isEqualTo(204);
    other.session("ivy").assertProblem(404, "NO_SESSION");
    assertThat(records(".queries", "ivy").get(1).headers().lastHeader("traceparent").value())
        .asString(UTF_8)
        .isEqualTo("passed-on");

    Client misled = other.with(Forwarder.HEADER + ": " + PREFIX);
    assertThat(misled.sendAndWait("ivy", START).assertProblem(503, "REBALANCING"))
        .contains("not sent");
    misled.rank("ivy", "films", "").assertProblem(503, "REBALANCING");
    misled.profiles("level", List.of("ivy")).assertProblem(503, "REBALANCING");
  }

  @Test
  @Order(7)
  void aUserGoesOnFromTheirProfileAfterExpiryOnAnInstanceWithAnEmptyDisk() {
    SOON.until(() -> node.client.get("/v1/users/dee/traits/brief").status() == 404);
    JsonNode before = ok(node.client.profile("dee", "brief"));
    Node first = node;
    node = second;
    second = null;
    CompletableFuture<Void> stopped = CompletableFuture.runAsync(first::close);
    CROWD.call(List.of(node.client));
    stopped.join();
    CROWD.assertCountedOnce(node.client);

    assertThat(ok(settled(() -> node.client.profile("dee", "brief")))).isEqualTo(before);
    JsonNode resumed =
        ok(node.client.sendAndWait("dee", "{\"type\":\"START\",\"trait\":\"brief\"}"));
    assertThat(resumed.at("/query/difficulty").asDouble())
        .isPositive()
        .isCloseTo(before.get("estimate").asDouble(), within(1e-6));
    ok(node.client.sendAndWait("dee", YES.replace("level", "brief") + "}"));
    assertThat(node.client.profile("dee", "brief").json().get("responses").asInt()).isEqualTo(4);
  }

  @Test
  @Order(8)
  void aDamagedSessionIsAConflictUntilItIsStartedAnew() {
    Client client = node.client;
    List.of(
            client.get("/v1/users/mangled/traits/level"),
            client.sendAndWait("mangled", YES + "}"),
            client.profile("mangled", "level"),
            client.predict("mangled", "level", PLAIN),
            client.profiles("level", List.of("dee", "mangled")))
        .forEach(
            reply -> assertThat(reply.assertProblem(409, "SESSION_DAMAGED")).contains("START"));
    ok(client.sendAndWait("mangled", "{\"type\":\"START\",\"trait\":\"level\"}"));
    ok(client.get("/v1/users/mangled/traits/level"));
  }

  /** Cuts the user's values short, for whichever instance restores them next. */
  private static void damageInTheChangelog(String user) {
    try (Producer<byte[], byte[]> producer = node.connection.cluster().producer(Map.of())) {
      for (ConsumerRecord<byte[], byte[]> record : records("-fitq-sessions-changelog", user)) {
        if (record.value() != null && record.value().length > 20) {
          byte[] cut = Arrays.copyOf(record.value(), 5);
          producer.send(
              new ProducerRecord<>(record.topic(), record.partition(), record.key(), cut));
        }
      }
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> records(String topic, String user) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    // A commit's markers reach the topics a moment after it; those of the next imply them.
    node.client.sendAndWait("nobody", "{\"type\":\"FORGET\"}");
    TopicReader.readAll(node.connection, PREFIX + topic, records::add);
    records.removeIf(record -> !new String(record.key(), ISO_8859_1).contains(user));
    return records;
  }

  private static Reply retry(String user, Reply unknown) {
    String event = YES + ",\"eventId\":" + unknown.json().get("eventId") + "}";
    return settled(() -> node.client.sendAndWait(user, event));
  }
}
