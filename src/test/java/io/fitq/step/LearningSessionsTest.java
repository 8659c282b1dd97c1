package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.bench.LearntItemsStudy;
import io.fitq.inference.Outcome;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemNews;
import io.fitq.items.LocalItems;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.simulation.ItemErrors;
import io.fitq.support.Pairs;
import io.fitq.user.AnswerLog;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sessions on a trait that learns its items. */
class LearningSessionsTest {
  private Settings settings;
  private List<ListedItem> rows;
  private LocalItems stage;
  private UserState state = UserState.NONE;
  private Session session;
  private Profile profile;
  private List<ItemNews> news;
  private long sessions;

  @Test
  void aClosedLoopFindsTheItemsAndCertificatesOnThemHold() {
    LearntItemsStudy study = new LearntItemsStudy(1);
    study.teach(5000);

    ItemErrors errors = study.errors();
    LearntItemsStudy.Certificates sharp = study.certify("sharp", 200);

    assertThat(errors.rmse()).isLessThan(0.25);
    assertThat(errors.regression()).isBetween(0.93, 1.08);
    assertThat(errors.errorRatio()).isBetween(0.7, 1.25);
    assertThat(sharp.certified()).isGreaterThan(0.8);
    assertThat(sharp.wrong()).isLessThanOrEqualTo(0.05);
  }

  @Test
  void profilesThatAllowForDriftDoNotStretchTheScale() {
    LearntItemsStudy study = new LearntItemsStudy(1, "0.1");
    study.teach(1000, 200);

    assertThat(study.errors().regression()).isBetween(0.9, 1.1);
  }

  @Test
  void candidatesNeedNoCatalogAndWithoutThemAQueryHasOnlyADifficulty() {
    begin("rule=sharp", List.of());
    assertThat(query(start()).itemId()).isNull();

    Query next = query(apply(response("x", true).withShortlist(List.of("x", "y"), null)));

    assertThat(next.itemId()).isEqualTo("y");
    assertThat(query(apply(response(null, true))).itemId()).isNull();
    assertThat(stage.items().find("y").answers()).isOne();
  }

  @Test
  void aNewItemStartsFromTheDifficultyOfItsFirstResponse() {
    begin("rule=track itemDeviation=0.1", List.of());

    apply(Event.response("default", true, 2.0, "x"));
    apply(Event.response("default", true, -2.0, "x"));

    assertThat(stage.items().find("x").belief().difficulty()).isCloseTo(2, within(0.05));
  }

  @Test
  void anUnsettledItemMovesTheProfileButIsNoEvidenceForACertificate() {
    begin(
        "rule=sharp",
        List.of(
            new ListedItem("settled", 1.0, 0.0, 0, 1, 0.1, 0.3, null),
            new ListedItem("rough", 1.0, 0.0, 0, 1, 0.1, 0.31, null),
            known("spare")));

    assertThat(query(apply(response("rough", true))).responses()).isZero();
    assertThat(profile.responses()).isOne();
    assertThat(query(apply(response("settled", true))).responses()).isOne();
    assertThat(((Session.Open) session).tally().history().all().get(0).item().slope())
        .as("flattened")
        .isBetween(0.95, 0.99);
  }

  @Test
  void aRuleThatGuaranteesNothingCountsEveryResponse() {
    begin("rule=budget budget=2", List.of());
    apply(response("x", true));

    assertThat(((Estimate) apply(response("y", false))).responses()).isEqualTo(2);
  }

  @Test
  void unsettledItemsUseUpMaxQuestions() {
    begin("rule=sharp maxQuestions=3", unknown(10));
    start();
    apply(Event.response("default", true, 0.5, null));
    apply(Event.of(Event.Type.SKIP, "default"));
    apply(response(null, false));

    Estimate result = (Estimate) apply(response(null, true));

    assertThat(result.outcome()).isEqualTo(Outcome.MAX_QUESTIONS);
    assertThat(result.responses()).as("the plain difficulty").isOne();
  }

  @Test
  void skipsOfQueriesWithNoItemDoNotStretchMaxQuestions() {
    begin("rule=sharp maxQuestions=2", List.of());
    start();
    apply(Event.of(Event.Type.SKIP, "default"));
    apply(response("x", true));

    assertThat(apply(response("y", false)))
        .isInstanceOfSatisfying(
            Estimate.class, end -> assertThat(end.outcome()).isEqualTo(Outcome.MAX_QUESTIONS));
  }

  @Test
  void unsettledItemsFillTheirGroupsShare() {
    List<ListedItem> grouped = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      grouped.add(new ListedItem("a" + i, null, null, 0, 1, null, null, "a"));
      grouped.add(new ListedItem("b" + i, null, null, 0, 1, null, null, "b"));
    }
    begin("rule=sharp contentShares=a=0.6,b=0.4", grouped);
    List<String> asked = new ArrayList<>(List.of(query(start()).itemId()));
    while (asked.size() < 10) {
      asked.add(query(apply(response(null, asked.size() % 2 == 0))).itemId());
    }

    assertThat(asked).filteredOn(id -> id.startsWith("b")).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({
    "track, 0, 0, 0",
    "track, 0.1, 70, 130",
    "sharp, 0.1, 70, 130",
    "sharp, 1, 1000, 1000"
  })
  void theShareExploreGoesByLotToTheLeastKnown(String rule, double share, int least, int most) {
    List<ListedItem> mixed = new ArrayList<>(unknown(5));
    mixed.add(known("steep"));
    mixed.add(new ListedItem("hinted", 1.0, 0.0, 0, 1, null, 0.4, null));
    begin("rule=" + rule + " explore=" + share, mixed);
    List<String> asked = new ArrayList<>();
    for (int user = 0; user < 1000; user++) {
      session = null;
      asked.add(query(start()).itemId());
    }
    asked.removeIf("steep"::equals);

    assertThat(asked).hasSizeBetween(least, most).doesNotContain("hinted");
    assertThat(asked.stream().distinct()).hasSize(share == 0 ? 0 : 5);
  }

  @Test
  void aNewUsersFirstResponsesGetASecondLookAndLaterOnesNone() {
    begin("rule=track", List.of());
    List<Integer> lookedAt = new ArrayList<>();
    List<ItemNews> all = new ArrayList<>();
    for (int number = 1; number <= 130; number++) {
      apply(response("i" + number, number % 8 != 0));
      all.addAll(news);
      if (news.size() > 1) {
        lookedAt.add(number);
      }
    }

    assertThat(lookedAt).contains(32).isSubsetOf(32, 64);
    ItemNews.SecondLook first = (ItemNews.SecondLook) all.get(32);
    assertThat(first.itemId()).isEqualTo("i1");
    assertThat(first.was()).isEqualTo(((ItemNews.Answer) all.get(0)).user());
    assertThat(first.now().mean()).isGreaterThan(1);
    assertThat(first.now().variance()).isLessThan(0.4);
  }

  @ParameterizedTest
  @CsvSource({"0.1, false", "0.9, true"})
  void aUserWhoIsAskedTheSameItemsAgainTeachesOnlyUnsettledOnes(double error, boolean teaches) {
    begin(
        "rule=track explore=0",
        IntStream.range(0, 100)
            .mapToObj(i -> new ListedItem("i" + i, 1.0, (i - 50) / 20.0, 0, 1, 0.1, error, null))
            .toList());
    Query asked = query(start());
    Set<String> met = new HashSet<>();
    List<Boolean> taughtLate = new ArrayList<>();
    for (int number = 0; number < 150; number++) {
      boolean isNew = met.add(asked.itemId());
      asked = query(apply(response(null, number % 2 == 0 || number > 120)));
      if (isNew && number > 120) {
        taughtLate.add(!news.isEmpty());
      }
    }

    assertThat(taughtLate).hasSizeGreaterThan(5).containsOnly(teaches);
  }

  @Test
  void aSkipThatCompletesABatchBringsItsSecondLooksOnce() {
    begin("rule=track", List.of());
    for (int number = 1; number < ItemListener.BATCH; number++) {
      apply(response("i" + number, number % 8 != 0));
    }
    Event skip = Event.of(Event.Type.SKIP, "default");

    apply(skip.withShortlist(List.of("last"), null));
    assertThat(news).isEmpty();
    apply(skip);
    assertThat(news).hasSizeGreaterThan(20).hasOnlyElementsOfType(ItemNews.SecondLook.class);
    apply(skip);
    assertThat(news).isEmpty();
  }

  @Test
  void neitherANarrowPriorNorASlopeAtItsLimitSettlesAnItem() {
    begin("itemDeviation=0.1", List.of(new ListedItem("flat", 0.25, 0.0, 0, 1, 0.01, 0.1, null)));

    assertThat(stage.items().find("new").isSettled()).isFalse();
    assertThat(stage.items().find("flat").isSettled()).isFalse();
  }

  @Test
  void aFewRowsFarAwayDoNotMoveTheScaleButAWholeCatalogDoes() {
    List<ListedItem> far =
        IntStream.range(0, 10)
            .mapToObj(i -> new ListedItem("i" + i, 0.1, 50.0, 0, 1, null, null, null))
            .toList();

    begin("", far.subList(0, 9));
    assertThat(stage.items().find("new").belief().difficulty()).isZero();
    begin("", far);
    assertThat(stage.items().find("new").belief().difficulty()).isEqualTo(50);
  }

  @Test
  void anOpenTrackSessionFollowsWhenLearningIsSwitchedOnAndOff() {
    switchOff("rule=track");
    apply(Event.response("default", true, 0.0, null));

    begin("rule=track", List.of());
    assertThat(query(apply(response("x", true))).responses()).isEqualTo(2);
    assertThat(stage.items().find("x").answers()).isOne();

    switchOff("rule=track");
    assertThat(query(apply(response(null, true))).responses()).isEqualTo(3);
  }

  @Test
  void aCertifyingSessionDoesNotGoOnWithoutItsLearntItems() {
    begin("rule=sharp", List.of(new ListedItem("rough", 1.0, 0.0, 0, 1, null, 2.0, null)));
    start();

    switchOff("rule=sharp catalog=true");

    assertThat(((Refusal) apply(response("rough", true))).message()).contains("now off", "CLOSE");
    assertThat(((Estimate) apply(Event.of(Event.Type.CLOSE, "default"))).certified()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"rule=robust, learnItems", "catalog=false, catalog", "profile=false, profile"})
  void settingsThatDefeatItAreRefused(String other, String named) {
    assertThatThrownBy(() -> Pairs.trait("learnItems=true", other).build())
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining(named);
  }

  private void begin(String pairs, List<ListedItem> catalog) {
    settings = Pairs.trait("learnItems=true", pairs).build();
    rows = catalog;
    stage = ItemLearning.local(settings, rows);
  }

  private void switchOff(String pairs) {
    begin(pairs, rows == null ? List.of() : rows);
    settings = Pairs.trait(pairs).build();
  }

  @Test
  void oneUserTeachesAnItemOnceAlsoInALaterSession() {
    rows = List.of();
    settings = Fixtures.settings("rule=track learnItems=true");
    stage = ItemLearning.local(settings, rows);
    apply(Event.response("default", true, null, "puzzle"));
    ItemBelief taught = stage.items().find("puzzle").belief();
    apply(Event.of(Event.Type.CLOSE, "default"));

    for (int answers = 1; answers < 10_000; answers++) {
      apply(Event.response("default", true, null, "puzzle"));
    }

    assertThat(stage.items().find("puzzle").answers()).isEqualTo(1);
    assertThat(stage.items().find("puzzle").belief()).isEqualTo(taught);
  }

  private Output start() {
    return apply(Event.of(Event.Type.START, "default"));
  }

  private Output apply(Event event) {
    StepContext around =
        new StepContext(
            "ada",
            settings,
            ItemLearning.placed(rows),
            settings.learnsItems() ? stage.items() : null,
            0,
            0,
            () -> new UUID(0, ++sessions));
    state =
        state
            .withSession(session)
            .withProfile(profile, profile == null ? AnswerLog.EMPTY : state.answers());
    Transition step = Sessions.step(state, event, around);
    state = step.after(state);
    session = state.session();
    profile = state.profile();
    news = step.news().stream().map(ItemNews.class::cast).toList();
    stage.apply(news);
    return step.output();
  }

  private static Query query(Output output) {
    return (Query) output;
  }

  private static Event response(String itemId, boolean yes) {
    return Event.response("default", yes, null, itemId);
  }

  private static ListedItem known(String id) {
    return new ListedItem(id, 3.0, 0.0, 0, 1, null, null, null);
  }

  private static List<ListedItem> unknown(int count) {
    return IntStream.range(0, count).mapToObj(i -> ListedItem.unknown("new-" + i)).toList();
  }
}
