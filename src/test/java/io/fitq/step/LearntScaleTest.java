package io.fitq.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.inference.Classification;
import io.fitq.inference.Outcome;
import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.items.LocalItems;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Fixtures;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.ClosedLoop;
import io.fitq.simulation.FaithfulUsers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is decided on learnt items, whose zero moves with the users who come. */
class LearntScaleTest {
  private static final Settings TRACK = Fixtures.settings("learnItems=true rule=track explore=0.5");
  private static final Settings CLASSIFY =
      Fixtures.settings("learnItems=true rule=classify cut=0 epsilon=0.5");
  private static final Settings SHARP = Fixtures.settings("learnItems=true rule=sharp");

  private final SplittableRandom random = new SplittableRandom(1);
  private final Catalog truth =
      Catalog.of(
          IntStream.range(0, 150)
              .mapToObj(i -> new CatalogItem("i" + i, Item.of(1.3, random.nextGaussian()), null))
              .toList());

  @Test
  void aCutWithoutKnownItemsIsRefusedWithTheCure() {
    List<ListedItem> hinted = List.of(new ListedItem("x", 1.0, 0.0, 0, 1, 0.1, 0.1, null));
    LiveItems items = ItemLearning.local(TRACK, hinted).items();
    StepContext around =
        new StepContext(
            "ada", CLASSIFY, ItemLearning.placed(hinted), items, 0, 0, UUID::randomUUID);

    assertThat(
            Sessions.step(UserState.NONE, Event.of(Event.Type.START, "default"), around).output())
        .isInstanceOfSatisfying(
            Refusal.class, it -> assertThat(it.message()).contains("known items", "no se_b"));
    assertThatThrownBy(() -> ItemLearning.local(CLASSIFY, List.of()))
        .isInstanceOf(InvalidSettingException.class)
        .hasMessageContaining("known items");
  }

  @ParameterizedTest
  @CsvSource({"3, 0", "40, 135"})
  void failingNewcomersDoNotPassAfterAHistoryOfWeakUsers(int known, int leastDecided) {
    ClosedLoop loop = taught(known, -1.5);

    List<Estimate> results = newcomers(loop, CLASSIFY, -0.7);

    assertThat(results)
        .filteredOn(it -> it.classification() == Classification.ABOVE)
        .hasSizeLessThan(8);
    assertThat(results)
        .filteredOn(it -> it.outcome() == Outcome.CLASSIFIED)
        .hasSizeGreaterThanOrEqualTo(leastDecided);
    assertThat(results).allMatch(it -> it.responses() <= known);
  }

  @ParameterizedTest
  @CsvSource({"-1.5, 0, 0", "0, 130, 150"})
  void learntItemsCertifyOnlyWhileTheyAreOnTheScaleOfTheKnownOnes(
      double mean, int least, int most) {
    List<Estimate> certified =
        newcomers(taught(8, mean), SHARP, -0.7).stream().filter(Estimate::certified).toList();

    assertThat(certified).hasSizeBetween(least, most);
    assertThat(certified).filteredOn(it -> Math.abs(it.estimate() + 0.7) > 0.5).hasSizeLessThan(12);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 100, , 0, 0",
    "1, -100, , 0, 0",
    "1, 1e9, , 0, 0",
    "1, 12, , 0, 0",
    "1, 100, , 0, 4",
    "1, 100, 100, 0, 0",
    "1, 100, 0.05, 0.25, 0",
    "1, 1, 0.01, 0, 0",
    "1, -3, 0.1, 0, 0",
    "50, 2, 0.1, 0, 0"
  })
  void theAnswersWinOverAWrongHint(
      double slope, double hint, Double error, double floor, double difficulty) {
    // Without an error, the hint is the difficulty of the item's first event.
    List<ListedItem> rows =
        error == null
            ? List.of()
            : List.of(new ListedItem("x", slope, hint, floor, 1, null, error, null));

    ItemBelief learnt = answeredOnceEach(rows, hint, new Item(1, difficulty, floor, 1));

    assertThat(learnt.difficulty()).isCloseTo(difficulty, within(0.2 + difficulty / 4));
  }

  @Test
  void aRightHintFarFromTheUsersStands() {
    assertThat(answeredOnceEach(List.of(), 15, Item.of(1, 15)).difficulty())
        .isCloseTo(15, within(0.5));
  }

  @Test
  void aKnownItemWithAWrongKeyIsNoLongerAskedAsEvidence() {
    LiveItems items =
        ItemLearning.local(CLASSIFY, truth.items().stream().map(ListedItem::of).toList()).items();
    Settings trait = CLASSIFY.toBuilder().set(Setting.EXPLORE, 0.0).build();
    StepContext around = new StepContext("ada", trait, truth, items, 0, 0, UUID::randomUUID);
    Event start = Event.of(Event.Type.START, "default");
    String best = ((Query) Sessions.step(UserState.NONE, start, around).output()).itemId();

    items.learn(best, new LearntItem(items.find(best).start(), 500, /* backwards= */ true));

    assertThat(((Query) Sessions.step(UserState.NONE, start, around).output()).itemId())
        .isNotEqualTo(best);
    Event shown = Event.response("default", true, null, best);
    assertThat(((Query) Sessions.step(UserState.NONE, shown, around).output()).responses())
        .isZero();
  }

  private ItemBelief answeredOnceEach(List<ListedItem> rows, double hint, Item item) {
    LocalItems stage = ItemLearning.local(TRACK, rows);
    StepContext around =
        new StepContext(
            "u", TRACK, ItemLearning.placed(rows), stage.items(), 0, 0, UUID::randomUUID);
    for (int user = 0; user < 2000; user++) {
      double chance = TRACK.plain().model().probability(item, random.nextGaussian());
      Event event =
          Event.response("default", random.nextDouble() < chance, user == 0 ? hint : null, "x");
      stage.apply(Sessions.step(UserState.NONE, event, around).news());
    }
    return stage.items().find("x").belief();
  }

  private ClosedLoop taught(int known, double mean) {
    List<ListedItem> rows =
        IntStream.range(0, 150)
            .mapToObj(
                i -> i < known ? ListedItem.of(truth.get("i" + i)) : ListedItem.unknown("i" + i))
            .toList();
    ClosedLoop loop = new ClosedLoop(TRACK, rows);
    for (int user = 0; user < 1000; user++) {
      double theta = mean + random.nextGaussian();
      new FaithfulUsers(loop, truth, random).run(TRACK, theta, 32, true, user);
    }
    return loop;
  }

  private List<Estimate> newcomers(ClosedLoop loop, Settings trait, double theta) {
    return IntStream.range(0, 150)
        .mapToObj(
            user -> new FaithfulUsers(loop, truth, random).run(trait, theta, 999, false, user))
        .toList();
  }
}
