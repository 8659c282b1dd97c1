package io.fitq.http;

import static io.fitq.http.Client.SOON;
import static io.fitq.http.Client.ok;
import static io.fitq.http.Crowd.settled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Traits;
import io.fitq.support.Imports;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * An operator and a newcomer in a real browser. The page comes from one of two instances, which
 * need a token, and each named user is held by the other.
 */
class PageIT {
  private static final String ODD = "<img src=x>../Zoë/李雷+100%&";
  private static final String PRICE =
      "range=0,100 spacing=1 epsilon=5 initialEstimate=50 slope=0.3";
  private static final Traits TRAITS =
      Traits.of(
          Map.of(
              "default", Pairs.trait("rule=confidence epsilon=3 delta=0.4").build(),
              "price", Pairs.trait("rule=robust maxSkips=1 " + PRICE).build(),
              "*", Pairs.trait("rule=track direction=rising").build(),
              "spice", Pairs.trait("rule=track").build(),
              "exam", Pairs.trait("catalog=true").build(),
              "unstocked", Pairs.trait("catalog=true").build()));

  @TempDir private static Path directory;
  private static Browser page;
  private static Node front;
  private static Node holder;

  @BeforeAll
  static void start() {
    page = Browser.open(directory.resolve("profile"));
    front = new Node(SharedBroker.servers(), directory.resolve("front"), "page", TRAITS);
    holder = new Node(SharedBroker.servers(), directory.resolve("holder"), "page", TRAITS);
    Imports.known(
        front.connection,
        "exam",
        IntStream.range(0, 1000)
            .mapToObj(i -> new CatalogItem("Item-" + i, new Item(1, i / 250.0 - 2, 0, 1), null))
            .toList());
    SOON.until(() -> front.sharesUsersWith(holder));
  }

  @AfterAll
  static void stop() {
    if (page != null) {
      page.close();
      front.close();
      holder.close();
    }
  }

  @AfterEach
  void noScriptHasFailed() {
    assertThat(page.errors()).isEmpty();
  }

  @Test
  void withoutTheRightTokenNothingIsShownAndTheTokenIsNotKept() {
    String user = withSessions("ann", "spice");
    page.visit(front, user, "spice");
    page.awaitText("outcome", "Open");
    assertThat(page.script("return location.href + localStorage.length + sessionStorage.length"))
        .asString()
        .doesNotContain(Node.TOKEN)
        .endsWith("spice00");

    page.driver().navigate().refresh();
    page.awaitText("notice", "Enter the right token.");
    page.element("token").sendKeys("wrong", Keys.ENTER);
    page.awaitText("notice", "Enter the right token.");
    assertThat(page.shows("session")).isFalse();
  }

  @Test
  void lookingChangesNothingAndAnsweringIsAChoice() throws IOException {
    String user = withSessions(ODD, "spice");
    page.visit(front, "", "spice");
    page.screenshot("welcome");
    page.element("user").sendKeys(user, Keys.ENTER);
    page.awaitText("who", user);
    assertThat(page.all("#session img")).isEmpty();
    assertThat(page.shows("choices")).isFalse();
    page.lookWideAndNarrow("looking", 600);

    page.press("ny");
    assertThat(page.element("user").getDomProperty("value")).isEqualTo(user + "ny");
    assertThat(page.shows("session")).isFalse();
    page.press(Keys.BACK_SPACE, Keys.BACK_SPACE, Keys.ENTER);
    page.awaitText("who", user);
    page.click("who");
    page.press("yn");
    page.click("answer-as");
    page.press("n");
    page.awaitStep(2);
    page.click("stop-answering");
    page.press("y");

    page.click("answer-as");
    page.press("n");
    page.awaitStep(3);
    assertThat(page.texts("#answered li")).hasSize(2).allMatch(note -> note.startsWith("No at"));
    assertThat(session(user, "spice").get("responses").asInt()).isEqualTo(2);
  }

  @Test
  void anotherTraitIsShownAtOnceAndIsWhatCounts() {
    String user = withSessions("bea", "spice", "price");
    page.visit(front, user, "spice");
    page.click("answer-as");

    page.choose("trait", "price");
    page.awaitText("what", "price");
    assertThat(page.shows("choices")).isFalse();
    page.click("answer-as");
    page.answer("Yes");

    assertThat(session(user, "price").get("responses").asInt()).isEqualTo(1);
    assertThat(session(user, "spice").get("responses").asInt()).isZero();
    send(user, "{'type':'SKIP','trait':'price'}");
    page.awaitText("outcome", "Too many skips");
    assertThat(page.text("meaning")).contains("Not certified", "skipped");

    page.choose("trait", "*");
    assertThat(page.shows("session")).isFalse();
    page.element("other-trait").sendKeys("discount", Keys.ENTER);
    page.awaitText("what", "discount");
    assertThat(page.text("instructions")).contains("yes above");
  }

  @Test
  void aGuestIsToldTheLengthAndAnswersAPriceToItsCertificate() throws IOException {
    page.visit(front, "", "price");
    page.click("guest");
    page.awaitText("outcome", "No session");
    assertThat(page.text("instructions"))
        .contains("between 0 and 100", "yes below")
        .containsPattern("about [5-7]\\d questions");
    assertThat(page.shows("offer")).as("wider margins, which save little here").isFalse();
    page.click("start");
    page.awaitStep(1);
    assertThat(page.text("prompt")).matches("Would you say yes if price were \\d+\\?");
    assertThat(page.text("interval")).isEqualTo("No bounds");

    int answers = 0;
    for (; page.text("outcome").equals("Open"); answers++) {
      assertThat(number(page.element("progress").getDomProperty("value"))).isLessThan(1);
      page.answer(number(page.text("prompt").replaceAll("\\D", "")) <= 42 ? "Yes" : "No");
    }

    JsonNode result = session(page.text("who"), "price").get("result");
    assertThat(result.get("responses").asInt()).isEqualTo(answers);
    assertThat(page.text("outcome")).isEqualTo("Certified");
    assertThat(page.text("meaning")).contains("within 5 of", "95%", "however noisy");
    assertThat(number(page.text("estimate")))
        .isCloseTo(result.get("estimate").asDouble(), within(0.05))
        .isBetween(42.0 - 5, 43.0 + 5);
    assertThat(page.all("#chart .band, #chart .line, #chart .certificate")).hasSize(3);
    page.lookWideAndNarrow("certified", 1000);
  }

  @Test
  void theMarginsOnOfferBeginAtTheTraitsOwn() throws IOException {
    String user = withSessions("gus");
    page.visit(front, user, "exam");
    page.awaitText("outcome", "No session");
    assertThat(String.join("; ", page.texts("#offer option")))
        .matches("± 0.5: about 1\\d\\d questions; ± 1: about \\d\\d questions; ± 2: .*");
    page.lookWideAndNarrow("starter", 600);

    page.all("#offer option").get(1).click();
    page.click("start");
    page.awaitStep(1);
    page.click("skip");
    page.awaitStep(2);
    assertThat(page.text("prompt")).matches("Would you say yes to Item-\\d+\\?");
    assertThat(session(user, "exam").get("epsilon").asDouble()).isEqualTo(1);
  }

  @Test
  void aDoubleClickIsOneAnswerAndAProfileIsFoundAgainByTheUrl() throws IOException {
    String user = withSessions(ODD + "cyd", "spice");
    page.visit(front, user, "spice");
    page.click("answer-as");
    List.of("Yes", "Yes", "No", "Yes").forEach(page::answer);
    // The worst double click: the next question has arrived between its two halves.
    page.script(
        "document.querySelector('#choices button')"
            + ".dispatchEvent(new MouseEvent('click', {detail: 2, bubbles: true}))");
    page.answer("No");
    assertThat(page.texts("#answered li"))
        .map(note -> note.split(" ", -1)[0])
        .containsExactly("No", "Yes", "No", "Yes", "Yes");
    assertThat(page.text("session")).contains("no certificate").doesNotContain("Any-time");
    page.lookWideAndNarrow("track", 1000);

    page.visit(page.driver().getCurrentUrl());
    page.awaitText("profile-responses", "5");
    assertThat(page.shows("choices")).isFalse();
    assertThat(number(page.text("profile-estimate")))
        .isCloseTo(
            ok(front.client.profile(user, "spice")).get("estimate").asDouble(), within(0.05));
  }

  @Test
  void whatDestroysIsConfirmedFirst() throws IOException {
    String user = withSessions("dee", "default", "spice", "price");
    boolean yes = true;
    while (send(user, "{'difficulty':0,'response':" + yes + "}").get("result").isNull()) {
      yes = !yes;
    }
    page.visit(front, user, "default");
    page.awaitText("outcome", "Certified");
    for (String button : List.of("start", "erase")) {
      page.click(button);
      page.press(Keys.ENTER);
    }
    page.click("start");
    assertThat(page.text("confirm")).contains("Replace this certificate?");
    assertThat(session(user, "default").at("/result/certified").asBoolean()).isTrue();
    page.confirm("Start again");
    page.awaitStep(1);

    page.click("end");
    page.press("y");
    page.confirm("End the session");
    page.awaitText("outcome", "Closed");
    assertThat(page.text("responses")).isEqualTo("0");

    page.click("erase");
    page.lookWideAndNarrow("erase", 600);
    page.confirm("Erase on this trait");
    page.awaitText("status", "Erased on this trait.");
    assertThat(page.text("outcome")).isEqualTo("No session");
    assertThat(session(user, "spice").get("status").asText()).isEqualTo("OPEN");
    page.click("erase");
    page.confirm("Erase on every trait");
    page.awaitText("status", "Erased on every trait.");
    lookUp(user, "spice").assertProblem(404, "NO_SESSION");
    lookUp(user, "price").assertProblem(404, "NO_SESSION");
  }

  @Test
  void oneOfAThousandItemsIsFound() {
    page.visit(front, "", "exam");
    page.awaitText("items-shown", "100 of 1,000 items");
    assertThat(page.text("items")).doesNotContain("±", "Settled", "Item-777");

    page.element("items-search").sendKeys("m-777");
    page.awaitText("items-rows", "Item-777 1.11 1.00");
    page.element("items-search").sendKeys("7");
    page.awaitText("items-shown", "No id contains that");
  }

  @Test
  void onAPhoneAFailedAnswerIsRetriedCountsOnceAndSaysSoBesideTheButtons() throws IOException {
    String user = withSessions("eve", "spice");
    page.visit(front, user, "spice");
    page.resize(360, 560);
    page.click("answer-as");

    page.setOffline(true);
    try {
      page.press("y");
      awaitRetryInView();
      page.screenshot("retry-narrow");
      page.press("n");
    } finally {
      page.setOffline(false);
    }
    page.awaitStep(2);

    // This time the answer arrives, and only its reply is late.
    holder.limitWaiting(new WaitingRoom.Limits(10, Duration.ofMillis(100)));
    CompletableFuture<Void> released = new CompletableFuture<>();
    holder.beforeCommit = released::join;
    try {
      page.press("y");
      awaitRetryInView();
    } finally {
      released.complete(null);
      holder.limitWaiting(WaitingRoom.Limits.STANDARD);
    }
    page.awaitStep(3);
    assertThat(page.shows("status")).isFalse();
    assertThat(page.texts("#answered li")).hasSize(2).allMatch(note -> note.startsWith("Yes at"));
    assertThat(session(user, "spice").get("responses").asInt()).isEqualTo(2);
  }

  @Test
  void aRejectionIsShownWithItsCureAndIsCounted() {
    page.visit(holder, withSessions("fay"), "unstocked");
    page.click("start");

    SOON.until(() -> page.text("status").contains("fitq bank import"));
    SOON.until(() -> page.text("rejections").contains("Catalog not ready"));
  }

  private static void awaitRetryInView() {
    page.awaitText("status", "No reply yet. Trying again; this will count only once.");
    assertThat(List.of("choices", "status")).allMatch(page::isInView);
  }

  /**
   * Returns an id that begins so and that the other instance holds, with sessions on the traits.
   */
  private static String withSessions(String name, String... traits) {
    String user =
        IntStream.range(0, 100)
            .mapToObj(number -> name + number)
            .filter(front::forwards)
            .findFirst()
            .orElseThrow();
    for (String trait : traits) {
      send(user, "{'type':'START','trait':'" + trait + "'}");
    }
    return user;
  }

  private static JsonNode send(String user, String event) {
    return ok(settled(() -> holder.client.sendAndWait(user, event.replace('\'', '"'))));
  }

  private static Client.Reply lookUp(String user, String trait) {
    return settled(() -> holder.client.get(Client.userPath(user) + "/traits/" + trait));
  }

  private static JsonNode session(String user, String trait) {
    return ok(lookUp(user, trait));
  }

  private static double number(String shown) {
    return Double.parseDouble(shown.replace('−', '-'));
  }
}
