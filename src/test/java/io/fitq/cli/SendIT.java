package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.config.Config;
import io.fitq.config.Layer;
import io.fitq.service.Instance;
import io.fitq.support.MockRegistry;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service writes Avro through a registry, and send knows neither that nor its traits. */
class SendIT {
  private static final String HEADER = "user,difficulty,response\n";

  @TempDir private static Path directory;
  private static MockRegistry registry;
  private static Instance service;
  private static Terminal terminal;

  @BeforeAll
  static void start() {
    registry = new MockRegistry();
    Map<String, String> client = newPrefix();
    terminal = new Terminal(directory, client);
    Map<String, String> own = new HashMap<>(client);
    own.put("FITQ_SCHEMA_REGISTRY_URL", registry.url());
    own.put("FITQ_DATA_DIR", directory.toString());
    own.put("FITQ_RULE", "track");
    own.put("FITQ_TRAITS_SHORT_RULE", "budget");
    own.put("FITQ_TRAITS_SHORT_BUDGET", "2");
    own.put("FITQ_PARTITIONS", "1");
    Config config = Config.load(null, own, new Layer());
    service = new Instance(config, config.traits(), Optional.of(SharedBroker.servers()), false);
    service.awaitReady(new CompletableFuture<>());
  }

  @AfterAll
  static void stop() {
    service.close();
    registry.close();
  }

  @Test
  void aLogCountsOnceHoweverOftenItIsSent() throws IOException {
    assertSent(HEADER + "ada,0.5,1\n".repeat(40), "", 40, 0);
    assertSent("Response;User;Difficulty\r\n" + "yes;ada;0.50\r\n".repeat(60), "", 20, 40);
    assertThat(terminal.err).contains("--batch");
    assertSent(HEADER + "ada,0.5,1\n".repeat(40), " --batch tuesday", 40, 0);
    assertSent(HEADER + "ada,0.5,1\n".repeat(40), " --batch tuesday", 0, 40);
  }

  @Test
  void timesAreSentAndTellOneDayFromAnother() throws IOException {
    String log = "user,difficulty,response,time\nbob,0,1,";
    assertSent(log + "1700000000", "", 1, 0);
    assertSent(log + "1700086400", "", 1, 0);
    assertSent(log + "2023-11-14T22:13:20Z", "", 0, 1);
    assertThat(terminal.err).doesNotContain("--batch");
    assertThat(terminal.output("tail events --exit --user bob")).contains("1700086400000");
  }

  @Test
  void aMisspeltTraitFails() {
    terminal.write("log", HEADER + "cy,0,1\ncy,1,0\n");
    assertThat(terminal.run("send @log --trait shrot")).isEqualTo(1);
    assertThat(terminal.out)
        .contains("applied: 0;", "UNKNOWN_TRAIT: 2, the first on line 2 (user cy, trait shrot)");
  }

  @Test
  void rowsAfterTheEndOfASessionAreReportedAndNoFailure() {
    terminal.write("log", HEADER + "di,0,1\ndi,1,0\ndi,2,0\n");
    assertThat(terminal.output("send @log --trait short"))
        .contains("applied: 2;", "SESSION_ENDED: 1, the first on line 4");
  }

  @Test
  void moreRowsThanTheServiceRemembersNeedAPromise() {
    Terminal alone = new Terminal(directory, newPrefix());
    alone.write("long", HEADER + "eve,0,0\n" + "eve,0,1\n".repeat(10_000));
    assertThat(alone.run("send @long")).isEqualTo(2);
    assertThat(alone.err).contains("line 10002: user eve", "--only-once");
    assertThat(alone.output("send @long --only-once")).contains("10001", "no service is running");
  }

  private static void assertSent(String log, String flags, int applied, int repeats)
      throws IOException {
    terminal.write("log", log);
    JsonNode report = terminal.json("send @log" + flags);
    assertThat(report.get("applied").asInt()).as("%s", report).isEqualTo(applied);
    assertThat(report.get("repeats").asInt()).as("%s", report).isEqualTo(repeats);
  }

  private static Map<String, String> newPrefix() {
    return Map.of(
        "FITQ_BOOTSTRAP_SERVERS",
        SharedBroker.servers(),
        "FITQ_TOPIC_PREFIX",
        "send-" + UUID.randomUUID());
  }
}
