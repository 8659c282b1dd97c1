package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.model.Belief;
import io.fitq.state.ItemLayout;
import io.fitq.state.StoredFormatException;
import io.fitq.support.Reply;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The item stage: its topics, its store and its limit. */
class ItemTopologyTest {
  private static final String NEWS = ItemStage.NAMES.news() + "-repartition";
  private static final Bytes STORED = Bytes.wrap(bytes("default/x"));

  @AutoClose
  private final Driver fitq =
      new Driver(
          "RULE=track",
          "LEARN_ITEMS=true",
          "MAX_LEARNT_ITEMS=40",
          "TRAITS_FIXED_CATALOG=true",
          "TRAITS_FIXED_LEARN_ITEMS=false");

  @Test
  void aResponseNeedsNoCatalogAndItsItemIsPublished() {
    Reply reply = answer("ada", "x", false);

    assertThat(reply.responses()).isOne();
    assertThat(reply.query().get("itemId").isNull()).isTrue();
    assertThat(fitq.itemEstimates())
        .singleElement()
        .satisfies(
            record -> {
              assertThat(record.key).isEqualTo("default/x");
              assertThat(record.value).contains("\"itemId\":\"x\"", "\"answers\":1");
            });
    assertThat(item("x").belief().difficulty()).isBetween(0.2, 0.5);
  }

  @Test
  void onlyAppliedResponsesCountAndTheLastCountFollowsShortly() {
    for (int user = 0; user < 67; user++) {
      String json = "{'response':%s,'itemId':'x','eventId':'e'}".formatted(user % 2 == 0);
      fitq.send("u" + user, json);
      assertThat(fitq.send("u" + user, json).reason()).isEqualTo("DUPLICATE");
      fitq.send("u" + user, "{'type':'SKIP','itemId':'x'}");
    }
    assertThat(item("x").answers()).isEqualTo(64);

    fitq.advance(Duration.ofSeconds(3));

    assertThat(item("x").answers()).isEqualTo(67);
    assertThat(fitq.itemEstimates()).hasSizeLessThan(50);
  }

  @Test
  void aSkipThatCompletesABatchSendsItsSecondLooks() {
    for (int i = 1; i < 32; i++) {
      answer("ada", "i" + i, i % 8 != 0);
    }
    assertThat(fitq.internal(NEWS)).hasSize(31);

    fitq.send("ada", "{'type':'SKIP','itemId':'last'}");
    assertThat(fitq.internal(NEWS)).hasSizeGreaterThan(20);
  }

  @Test
  void nothingOfTheUserReachesTheItemStage() {
    for (int i = 0; i < 33; i++) {
      String json = "{'response':true,'itemId':'i%d','eventId':'secret-%d'}".formatted(i, i);
      fitq.send("secret-user", json, Driver.header("trace", "secret-user"));
    }

    List<TestRecord<byte[], byte[]>> news = fitq.internal(NEWS);
    List<TestRecord<byte[], byte[]>> changes =
        fitq.internal(ItemStage.NAMES.store() + "-changelog");

    assertThat(news).as("with second looks").hasSizeGreaterThan(33);
    for (List<TestRecord<byte[], byte[]>> records : List.of(news, changes)) {
      assertThat(records)
          .isNotEmpty()
          .allSatisfy(
              record -> {
                assertThat(latin(record.key()) + latin(record.value())).doesNotContain("secret");
                record
                    .headers()
                    .forEach(header -> assertThat(latin(header.value())).doesNotContain("secret"));
              });
    }
    assertThat(fitq.itemEstimates().toString()).contains("i32").doesNotContain("secret");
  }

  @Test
  void anImportMixesItemsAndErasesNothingThatWasLearnt() {
    answer("ada", "x", false);
    double learnt = item("x").belief().difficulty();
    fitq.importItem("default/x", "{'b':-3,'se_b':0.1}");
    fitq.importItem("default/known", "{'a':2,'b':1}");
    fitq.importItem("default/hinted", "{'b':2,'se_b':0.1}");
    fitq.importItem("default/new", "{'c':0.25}");
    assertThat(item("known").isKnown()).isFalse();

    fitq.endImport("default");
    for (String id : List.of("known", "hinted", "new")) {
      answer("bo", id, true);
    }

    assertThat(item("x").belief().difficulty()).isEqualTo(learnt);
    assertThat(item("known").belief().difficulty()).isEqualTo(1);
    assertThat(item("known").answers()).isOne();
    assertThat(item("hinted").belief().difficulty()).isBetween(1.95, 1.9999);
    assertThat(item("new").belief().difficulty()).isBetween(-0.5, -0.1);
    assertThat(fitq.send("cy", START).itemId()).isIn("x", "known", "hinted", "new");
  }

  @Test
  void oneRecordListsAnItemWithNoImport() {
    fitq.editItem("default/x", "{}");
    assertThat(fitq.send("ada", START).itemId()).isEqualTo("x");

    fitq.editItem("default/x", (byte[]) null);
    assertThat(fitq.send("bo", START).query().get("itemId").isNull()).isTrue();
  }

  @Test
  void aRecordIsListedEvenAfterTheMarkerWasDeleted() {
    fitq.editItem("default/", (byte[]) null);
    fitq.editItem("default/x", "{}");

    assertThat(fitq.send("ada", START).itemId()).isEqualTo("x");
  }

  @Test
  void newsFromAnInstanceWithAnotherConfigurationIsCounted() {
    fitq.tellItem("fixed/x", ItemLayout.INSTANCE.encode(item("x").answer(true, new Belief(0, 1))));

    assertThat(fitq.itemEstimates().toString()).contains("fixed/x", "\"answers\":1");
  }

  @Test
  void aTraitThatDoesNotLearnSkipsARowWithoutADifficulty() {
    fitq.importItem("fixed/open", "{}");
    fitq.importItem("fixed/x", "{'b':1,'se_b':0.5}");
    fitq.endImport("fixed");

    assertThat(fitq.send("ada", "{'type':'START','trait':'fixed'}").itemId()).isEqualTo("x");
    assertThat(fitq.send("ada", "{'response':true,'itemId':'open','trait':'fixed'}").reason())
        .isEqualTo("UNKNOWN_ITEM");
    fitq.send("ada", "{'response':true,'trait':'fixed'}");
    assertThat(fitq.itemEstimates()).isEmpty();
  }

  @Test
  void aQuotedCatalogKeyIsSkippedAndNotTakenForAnotherTrait() {
    fitq.editItem("\"fixed/x\"", "{'b':1}");

    assertThat(fitq.heard.skippedItems).hasValue(1);
  }

  @Test
  void aFloodOfOneOffIdsReachesTheProfileAndKeepsNoRealItemOut() {
    answer("ada", "real", true);
    answer("bo", "real", true);
    Reply last = null;
    for (int i = 0; i < 400; i++) {
      last = answer("flood", "one-off-" + i, i % 2 == 0);
    }
    for (int user = 0; user < 5; user++) {
      answer("u" + user, "late", true);
    }

    assertThat(last.responses()).isEqualTo(400);
    assertThat(fitq.items("default").all()).hasSizeLessThanOrEqualTo(40);
    assertThat(item("real").answers()).isEqualTo(2);
    assertThat(item("late").answers()).isGreaterThan(1);
    long kept = fitq.items("default").all().mapToLong(LiveItem::answers).sum();
    assertThat(kept + fitq.heard.overItemLimit.get()).isEqualTo(407);
  }

  @Test
  void pastTheLimitOnlyListedItemsAreAdded() {
    for (int i = 0; i < 80; i++) {
      answer("u" + i, "i" + i / 2, true);
    }
    fitq.editItem("default/listed", "{}");

    assertThat(answer("ada", "unlisted", true).responses()).isOne();
    answer("ada", "listed", true);

    assertThat(item("unlisted").answers()).isZero();
    assertThat(item("listed").answers()).isOne();
    assertThat(fitq.heard.overItemLimit).hasValue(1);
  }

  @Test
  void aDeletedItemStartsAnew() {
    answer("ada", "x", false);
    fitq.itemEstimates();

    fitq.tellItem("default/x", ItemLayout.INSTANCE.encode(new ItemNews.Deletion("x")));

    assertThat(fitq.itemEstimates()).containsExactly(KeyValue.pair("default/x", null));
    assertThat(item("x").learnt()).isNull();
    answer("bo", "x", true);
    assertThat(item("x").answers()).isOne();
  }

  @Test
  void aCountThatACrashLeftUnpublishedIsPublishedAfterIt() {
    for (int user = 0; user < 33; user++) {
      answer("u" + user, "x", true);
    }
    assertThat(item("x").answers()).isEqualTo(32);

    fitq.revive(Map.of());
    fitq.advance(Duration.ofMillis(300));

    assertThat(item("x").answers()).isEqualTo(33);
  }

  @Test
  void newsThatIsReadAgainCountsOnce() {
    answer("ada", "x", true);
    answer("bo", "x", true);
    try (Driver again = fitq.rewind("RULE=track", "LEARN_ITEMS=true")) {
      again.itemStore().put(STORED, fitq.itemStore().get(STORED));

      for (TestRecord<byte[], byte[]> news : fitq.internal(NEWS)) {
        again.tellItem("default/x", news.value());
      }

      assertThat(again.itemEstimates()).isEmpty();
    }
  }

  @Test
  void aDamagedItemStartsAnewButANewerOneIsLeftAlone() {
    fitq.tellItem("default/x", new byte[] {2, 9});
    fitq.itemStore().put(STORED, new byte[] {2, 1, 1});
    answer("ada", "x", true);
    assertThat(item("x").answers()).isOne();
    assertThat(fitq.heard.damagedItems).hasValue(1);
    assertThat(fitq.heard.skippedItems).hasValue(1);

    fitq.itemStore().put(Bytes.wrap(bytes("default/y")), new byte[] {99, 1});
    assertThatThrownBy(() -> answer("bo", "y", true))
        .hasRootCauseInstanceOf(StoredFormatException.class);
  }

  @Test
  void theSessionsTasksKeepTheirNumberAndSoTheirFiles() {
    try (Driver released = new Driver()) {
      assertThat(sessionsNumber(fitq)).isEqualTo(sessionsNumber(released));
      assertThat(released.topology.describe().toString()).doesNotContain("item-");
    }
  }

  private static List<Integer> sessionsNumber(Driver driver) {
    return driver.topology.describe().subtopologies().stream()
        .filter(part -> part.toString().contains("fitq-step"))
        .map(part -> part.id())
        .toList();
  }

  private Reply answer(String user, String item, boolean yes) {
    return fitq.send(user, "{'response':%s,'itemId':'%s'}".formatted(yes, item));
  }

  private LiveItem item(String id) {
    return fitq.items("default").find(id);
  }

  private static String latin(byte[] bytes) {
    return bytes == null ? "" : new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
