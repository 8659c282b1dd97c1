package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.items.SharedTastes;
import io.fitq.items.TagNews;
import io.fitq.state.TagLayout;
import io.fitq.support.Reply;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TastesTopologyTest {
  private static final String TAG_NEWS = TagStage.NAMES.news() + "-repartition";

  @AutoClose private final Driver fitq = new Driver("RULE=track", "TASTES=3");

  @Test
  void aResponseTeachesTheUserTheItemAndTheTagsWithoutNamingTheUser() throws IOException {
    answer(fitq, "secret-user", "x", true, "comedy");
    answer(fitq, "secret-user", "y", false, "horror");

    JsonNode profile = profile(fitq);
    assertThat(profile.get("vector")).hasSize(3);
    assertThat(profile.get("tastes").findValuesAsText("name")).containsOnly("comedy", "horror");
    assertThat(fitq.items("default").find("y").appeal().tags()).containsExactly("horror");
    assertThat(fitq.items("default").find("y").appeal().vector().size()).isEqualTo(3);
    assertThat(fitq.items("default").liking("comedy")).isPositive();
    assertThat(fitq.items("default").liking("horror")).isNegative();
    for (String topic : List.of(TAG_NEWS, ItemStage.NAMES.news() + "-repartition")) {
      assertThat(fitq.internal(topic))
          .hasSize(2)
          .noneMatch(
              news -> new String(news.value(), StandardCharsets.ISO_8859_1).contains("secret"));
    }
  }

  @Test
  void anItemKeepsTheTagsThatAnEarlierEventGaveIt() throws IOException {
    answer(fitq, "ada", "x", true, "comedy");
    answer(fitq, "bob", "x", true);

    assertThat(profile(fitq).get("tastes").findValuesAsText("name")).containsExactly("comedy");
  }

  @Test
  void aWellKnownItemNoLongerTeachesItsTags() {
    for (int user = 0; user < 200; user++) {
      answer(fitq, "u" + user, "x", user % 2 == 0, "popular");
    }

    assertThat(fitq.internal(TAG_NEWS)).hasSizeBetween(10, 80);
  }

  @Test
  void tastesCanBeSwitchedOnAndResizedAndOffWithoutLoss() throws IOException {
    try (Driver before = new Driver("RULE=track", "LEARN_ITEMS=true")) {
      IntStream.range(0, 20).forEach(item -> answer(before, "ada", "i" + item, true));
      double estimate = profile(before).get("estimate").asDouble();
      try (Driver on = before.restart("RULE=track", "TASTES=2")) {
        IntStream.range(0, 20).forEach(item -> answer(on, "ada", "j" + item, item % 5 > 0));
        JsonNode two = profile(on);
        try (Driver more = on.restart("RULE=track", "TASTES=20");
            Driver off = on.restart("RULE=track", "LEARN_ITEMS=true")) {
          answer(more, "ada", "k", true);
          answer(off, "ada", "k", true);
          JsonNode twenty = profile(more);

          assertThat(two.get("responses").asInt()).isEqualTo(40);
          assertThat(two.get("estimate").asDouble()).isBetween(estimate - 0.7, estimate);
          assertThat(twenty.get("vector")).hasSize(20);
          assertThat(twenty.get("vector").get(0).asDouble() - two.get("vector").get(0).asDouble())
              .isBetween(-0.03, 0.03);
          assertThat(profile(off).get("vector")).hasSize(2);
        }
      }
    }
  }

  @Test
  void forgetErasesTheTastes() {
    answer(fitq, "ada", "x", true, "embarrassing");
    assertThat(storedText()).contains("embarrassing");

    fitq.pipe(bytes("ada"), bytes(FORGET));

    assertThat(storedText()).doesNotContain("embarrassing");
    assertThat(fitq.profiles()).last().satisfies(record -> assertThat(record.value).isNull());
  }

  @Test
  void aFloodOfTagsLeavesTheTraitItsLimitAndItsRealTags() {
    for (int i = 0; i < 200; i++) {
      answer(fitq, "u" + i, "real" + i, true, "comedy");
      String[] junk =
          IntStream.range(40 * i, 40 * i + 40).mapToObj(n -> "t" + n).toArray(String[]::new);
      assertThat(answer(fitq, "u" + i, "junk" + i, false, junk).responses()).isEqualTo(2);
    }

    SharedTastes shared = fitq.items("default").shared();
    assertThat(
            IntStream.range(0, SharedTastes.GROUPS).map(group -> shared.group(group).size()).sum())
        .isEqualTo(4096);
    assertThat(fitq.items("default").liking("comedy")).isGreaterThan(1);
  }

  @Test
  void anOperatorCanDeleteWhatWasLearntOfTheTags() {
    answer(fitq, "ada", "x", true, "comedy");

    for (int group = 0; group < SharedTastes.GROUPS; group++) {
      fitq.tell(
          TagStage.NAMES, "default/" + group, TagLayout.INSTANCE.encode(TagNews.deletion(group)));
    }

    assertThat(fitq.items("default").liking("comedy")).isZero();
  }

  @Test
  void aQuizAsksLearntItemsWithoutACatalogAndCountsItsSkips() {
    IntStream.range(0, 6).forEach(item -> answer(fitq, "ada", "i" + item, item % 2 == 0));
    answer(fitq, "bob", "i0", true);

    String skipped = fitq.send("bob", "{'type':'START','budget':3}").itemId();
    List<String> asked = new ArrayList<>(List.of(skipped));
    Reply reply = fitq.send("bob", "{'type':'SKIP'}");
    while (reply.isQuery()) {
      assertThat(reply.query().get("explore").asText()).isEqualTo("false");
      asked.add(reply.itemId());
      reply = fitq.send("bob", "{'response':true}");
    }
    fitq.advance(Duration.ofSeconds(3));

    assertThat(reply.outcome()).isEqualTo("BUDGET_SPENT");
    assertThat(asked).hasSize(4).doesNotHaveDuplicates().doesNotContain("i0");
    assertThat(fitq.items("default").find(skipped).appeal().skips()).isOne();
    assertThat(fitq.items("default").find(asked.get(1)).appeal().asked()).isOne();
  }

  @Test
  void aQuizReplacesTheSessionThatResponsesOpenedButIsNotBegunTwice() {
    IntStream.range(0, 40).forEach(item -> answer(fitq, "bob", "i" + item, true));
    String endless = answer(fitq, "ada", "i0", true).sessionId();
    int keys = fitq.stored().size();

    Reply quiz = fitq.send("ada", "{'type':'START','budget':3,'eventId':'s'}");
    Reply second = fitq.send("ada", "{'response':true}");

    assertThat(fitq.stored()).hasSize(keys);
    assertThat(quiz.sessionId()).isNotEqualTo(endless);
    assertThat(fitq.send("ada", "{'type':'START','budget':3}").body()).isEqualTo(second.body());
    assertThat(fitq.send("ada", "{'type':'START','budget':4,'eventId':'s'}").body())
        .isEqualTo(second.body());
    keys = fitq.stored().size();
    assertThat(fitq.send("bob", "{'type':'START','budget':3}").responses()).isZero();
    assertThat(fitq.stored()).as("without the old session's history").hasSizeLessThan(keys);
  }

  @Test
  void aQueryThatExploresSaysSoAgainAfterARestart() {
    try (Driver curious = new Driver("RULE=track", "TASTES=2", "EXPLORE=1")) {
      curious.editItem("default/x", "{}");
      assertThat(curious.send("ada", "{'type':'START'}").query().get("explore").asBoolean())
          .isTrue();
      try (Driver again = curious.restart("RULE=track", "TASTES=2")) {
        assertThat(again.send("ada", "{'type':'START'}").query().get("explore").asBoolean())
            .isTrue();
      }
    }
  }

  @Test
  void tagsCountOnPlainDifficultiesUnderTrackAndUnderNoOtherRule() throws IOException {
    try (Driver plain = new Driver("RULE=track", "RANGE=-4,4", "DIRECTION=rising");
        Driver certifying = new Driver("RULE=confidence", "PROFILE=true", "RANGE=-4,4")) {
      for (Driver each : List.of(plain, certifying)) {
        each.send("ada", "{'response':true,'difficulty':0,'tags':['fractions']}");
      }

      assertThat(profile(plain).get("tastes").get(0).get("estimate").asDouble()).isPositive();
      assertThat(profile(certifying).get("tastes").isNull()).isTrue();
    }
  }

  private String storedText() {
    return fitq.stored().values().stream()
        .map(value -> new String(value.get(), StandardCharsets.ISO_8859_1))
        .collect(Collectors.joining());
  }

  private static JsonNode profile(Driver driver) throws IOException {
    var published = driver.profiles();
    return new ObjectMapper().readTree(published.get(published.size() - 1).value);
  }

  private static Reply answer(
      Driver driver, String user, String item, boolean yes, String... tags) {
    String list = tags.length == 0 ? "" : ",'tags':['" + String.join("','", tags) + "']";
    return driver.send(user, "{'response':%s,'itemId':'%s'%s}".formatted(yes, item, list));
  }
}
