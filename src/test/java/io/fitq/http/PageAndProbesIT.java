package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.broker.EmbeddedBroker;
import io.fitq.support.JavaProcess;
import io.fitq.support.LogisticUser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** {@code fitq run} as a process of its own, seen from a browser and by an orchestrator. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageAndProbesIT {
  private static final String TOKEN = "s3cret";
  private static final String USER = "<img src=x>../Zoë/李雷+100%";
  private static final double LEVEL = 0.8;

  @TempDir private static Path directory;
  private static EmbeddedBroker broker;
  private static boolean brokerIsUp;
  private static JavaProcess service;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(
        directory.resolve("fitq.yaml"),
        """
        traits:
          default: {rule: confidence}
          price: {rule: robust, epsilon: 1, maxSkips: 1}
          spice: {rule: track}
          unstocked: {catalog: true}
        """);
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
  void aPersonAnswersASessionToItsCertificate() throws IOException {
    try (Browser page = Browser.open(directory.resolve("profile"))) {
      page.resize(1200, 900);
      page.driver().get(service.ready("http"));
      SOON.until(() -> page.element("token").isDisplayed());
      page.element("user").sendKeys(USER, Keys.ENTER);
      SOON.until(() -> page.text("notice").contains("token"));
      page.element("token").sendKeys(TOKEN, Keys.ENTER);
      SOON.until(() -> page.text("outcome").equals("No session"));
      page.element("epsilon").findElement(By.cssSelector("[value='1']")).click();
      page.element("start").click();
      awaitStep(page, 1);

      // The worst double click: the next question has arrived between its two halves.
      page.element("yes").click();
      awaitStep(page, 2);
      page.driver()
          .executeScript(
              "arguments[0].dispatchEvent(new MouseEvent('click', {detail: 2}))",
              page.element("yes"));
      assertThat(page.element("session").getDomAttribute("aria-busy")).isEqualTo("false");
      assertThat(page.text("step")).isEqualTo("2");
      int answers = answerToTheEnd(page);

      JsonNode result = client.session(USER).json().get("result");
      assertThat(result.get("certified").asBoolean()).isTrue();
      assertThat(result.get("responses").asInt()).isEqualTo(answers);
      assertThat(page.text("outcome")).isEqualTo("Certified");
      assertThat(number(page.text("estimate")))
          .isCloseTo(result.get("estimate").asDouble(), within(0.005));
      assertThat(page.text("who")).isEqualTo(USER);
      assertThat(page.element("session").findElements(By.tagName("img"))).isEmpty();
      assertThat(page.element("chart").findElements(By.cssSelector(".band, .line, .certificate")))
          .hasSize(3);
      SOON.until(() -> page.text("total-certified").equals("1"));
      assertThat(page.text("rejections")).isEmpty();
      page.lookWideAndNarrow("certified", 900);
      assertThat(page.errors()).isEmpty();
      assertThat(client.get("/metrics").body())
          .contains(
              "fitq_certificate_questions_sum " + answers, "kafka_stream_thread_", "fitq_ready 1.0")
          .doesNotContain("Zoë", TOKEN);
    }
  }

  @Test
  @Order(2)
  void aRobustSessionSaysWhyItEndedWithoutACertificate() throws IOException {
    try (Browser page = Browser.open(directory.resolve("profile"))) {
      page.resize(1200, 900);
      page.driver().get(service.ready("http"));
      SOON.until(() -> page.element("token").isDisplayed());
      page.element("trait").findElement(By.cssSelector("[value='price']")).click();
      page.element("user").sendKeys("bea");
      page.element("token").sendKeys(TOKEN, Keys.ENTER);
      SOON.until(() -> page.text("outcome").equals("No session"));
      page.element("start").click();
      awaitStep(page, 1);
      assertThat(page.text("rule")).isEqualTo(", rule robust");
      assertThat(page.text("meaning")).contains("however noisy").doesNotContain("the model");

      for (int step = 2; page.text("outcome").equals("Open"); step++) {
        page.element("yes").click();
        awaitStep(page, step);
      }
      assertThat(page.text("outcome")).isEqualTo("Out of range");
      assertThat(page.text("meaning")).contains("Not certified", "beyond an end of the range");
      assertThat(page.text("interval")).endsWith("to ∞");
      page.lookWideAndNarrow("out-of-range", 900);

      client.send("bea", "{\"type\":\"START\",\"trait\":\"price\"}");
      client.send("bea", "{\"type\":\"SKIP\",\"trait\":\"price\"}");
      SOON.until(() -> page.text("outcome").equals("Too many skips"));
      assertThat(page.text("meaning")).contains("Not certified", "skipped");
      SOON.until(() -> page.text("outcomes").contains("Too many skips"));
      page.screenshot("too-many-skips");
      assertThat(page.errors()).isEmpty();
    }
  }

  @Test
  @Order(2)
  void aTrackedUserHasAProfileAndAnswersAndIsFoundAgainByTheUrl() throws IOException {
    try (Browser page = Browser.open(directory.resolve("profile"))) {
      page.resize(1200, 900);
      visit(page, service.ready("http") + "/?user=cyd&trait=unstocked");
      SOON.until(() -> page.text("outcome").equals("No session"));
      page.element("start").click();
      SOON.until(() -> page.text("notice").contains("Rejected as CATALOG_NOT_READY"));
      assertThat(page.text("notice")).contains("fitq bank import");

      page.element("trait").findElement(By.cssSelector("[value='spice']")).click();
      page.element("user").sendKeys("&+/é", Keys.ENTER);
      SOON.until(() -> page.text("what").equals("spice"));
      page.element("start").click();
      awaitStep(page, 1);
      String answers = "yynyynnyynyn";
      for (int step = 1; step <= answers.length(); step++) {
        page.element(answers.charAt(step - 1) == 'y' ? "yes" : "no").click();
        awaitStep(page, step + 1);
      }
      assertThat(page.element("answered").findElements(By.tagName("li")))
          .map(answer -> Character.toLowerCase(answer.getText().charAt(0)))
          .containsExactly('n', 'y', 'n', 'y', 'y', 'n', 'n', 'y', 'y', 'n', 'y', 'y');
      assertThat(page.text("session")).contains("no certificate").doesNotContain("Any-time");
      page.lookWideAndNarrow("track", 900);

      visit(page, page.driver().getCurrentUrl());
      awaitStep(page, 13);
      assertThat(page.text("who")).isEqualTo("cyd&+/é");
      assertThat(page.element("trait").getDomProperty("value")).isEqualTo("spice");
      assertThat(page.text("profile-responses")).isEqualTo("12");
      assertThat(number(page.text("profile-estimate")))
          .isCloseTo(
              client.profile("cyd&+/é", "spice").json().get("estimate").asDouble(), within(0.005));
      assertThat(page.errors()).isEmpty();
    }
  }

  @Test
  @Order(3)
  void aChosenPortThatIsTakenEndsTheStartWithOneLine() {
    try (JavaProcess second = run("second", client.port())) {
      assertThat(second.awaitExit()).isEqualTo(1);
      assertThat(second.err().lines()).singleElement().asString().contains("--http-port");
    }
  }

  @Test
  @Order(4)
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

  /** Answers like a user of the model, by mouse and keyboard in turn; returns the last step. */
  private static int answerToTheEnd(Browser page) throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    int step = 1;
    while (page.text("outcome").equals("Open")) {
      if (++step == 25) {
        assertThat(page.text("interval-name") + page.text("meaning"))
            .contains("Any-time", "Not certified");
        assertThat(page.text("answered")).endsWith("Yes at 0.00");
        page.lookWideAndNarrow("open", 900);
      }
      double difficulty = number(page.text("prompt").replace("Difficulty ", ""));
      boolean yes = new LogisticUser(LEVEL, random).saysYes(difficulty);
      if (step % 2 == 0) {
        new Actions(page.driver()).sendKeys(yes ? "y" : "n").perform();
      } else {
        page.element(yes ? "yes" : "no").click();
      }
      awaitStep(page, step + 1);
    }
    return step;
  }

  private static void visit(Browser page, String url) {
    page.driver().get(url);
    SOON.until(() -> page.element("token").isDisplayed());
    page.element("token").sendKeys(TOKEN);
  }

  private static void awaitStep(Browser page, int step) {
    SOON.until(
        () ->
            page.text("step").equals(Integer.toString(step))
                || page.text("start").equals("Start again"));
  }

  private static double number(String shown) {
    return Double.parseDouble(shown.replace('−', '-'));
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
