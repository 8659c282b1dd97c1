package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.items.AnswerCounts;
import io.fitq.items.ItemBelief;
import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/**
 * The fixture holds a session on unsettled items, 20 responses in; then a learnt item, and one
 * piece of each kind of news.
 */
class LearntItemsFormatTest {
  private static final int STORED = 20;
  private static final int ITEM_LINES = 4;
  private static final Settings SETTINGS = Pairs.trait("rule=sharp learnItems=true").build();
  private static final List<ListedItem> ROWS = rows();
  private static final LiveItems ITEMS = ItemLearning.local(SETTINGS, ROWS).items();

  @Test
  void aStoredSessionGoesOnToTheSecondLooksOfOneThatWasNeverStored() {
    List<String> lines = Fixtures.lines("items-2");
    MemoryStore store = MemoryStore.of(lines.subList(0, lines.size() - ITEM_LINES));
    Session.Open stored = (Session.Open) store.sessions.load("ada", "default").session();
    assertThat(stored.pending().unsettled()).isTrue();
    assertThat(stored.tally().usedItems().all())
        .hasSize(STORED - 1)
        .allMatch(used -> used.counted() && used.unsettled());
    Transition step = null;
    for (int number = 0; number <= 32; number++) {
      step = Sessions.step(step == null ? UserState.NONE : step.changed(), event(number), around());
    }

    assertThat(play(store, STORED, 33).news()).hasSizeGreaterThan(20).isEqualTo(step.news());
  }

  @Test
  void anItemAndItsNewsOpenWhole() {
    List<byte[]> values = itemValues();

    assertThat(StageStore.Kept.read(ItemLayout.INSTANCE, values.get(0)))
        .usingRecursiveComparison()
        .isEqualTo(item());
    assertThat(values.stream().skip(1).map(value -> ItemLayout.INSTANCE.decode("i", value)))
        .isEqualTo(news());
  }

  @Test
  void garbledBytesAreReportedAsSuchOrGiveAnItemThatCanBeStepped() {
    SplittableRandom random = new SplittableRandom(1);
    List<byte[]> values = itemValues();
    int refused = 0;
    for (int round = 0; round < 5000; round++) {
      byte[] item = values.get(0).clone();
      byte[] news = values.get(1 + round % 2).clone();
      byte[] victim = round % 4 < 2 ? item : news;
      victim[random.nextInt(victim.length)] = (byte) random.nextInt(256);
      try {
        ItemTally before = StageStore.Kept.read(ItemLayout.INSTANCE, item).state();
        ItemTally after =
            ItemTally.step(before, ItemLayout.INSTANCE.decode("i", news), ITEMS.rules());
        assertThat(after == null || after.learnt().belief().slope() > 0).isTrue();
      } catch (StoredFormatException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 4500);
  }

  private static List<byte[]> itemValues() {
    List<String> lines = Fixtures.lines("items-2");
    return lines.stream().skip(lines.size() - ITEM_LINES).map(HexFormat.of()::parseHex).toList();
  }

  private static Transition play(MemoryStore store, int from, int to) {
    Transition step = null;
    for (int number = from; number < to; number++) {
      StoredSession stored = store.sessions.load("ada", "default");
      step =
          Sessions.step(stored == null ? UserState.NONE : stored.state(), event(number), around());
      store.sessions.save(
          "ada", "default", stored, step.changed(), new Place(1, 0, number), MemoryStore.NOW);
    }
    return step;
  }

  private static Event event(int number) {
    return number == 0
        ? Event.of(Event.Type.START, "default")
        : Event.response("default", number % 3 != 0, null, "i" + number);
  }

  private static StepContext around() {
    long now = MemoryStore.NOW;
    return new StepContext(
        "ada", SETTINGS, ItemLearning.placed(ROWS), ITEMS, now, now, () -> new UUID(1, 2));
  }

  private static List<ListedItem> rows() {
    return List.of(new ListedItem("i", 1.5, -1.0, 0.25, 0.9, 0.25, 0.5, "g"));
  }

  private static List<ItemNews> news() {
    Belief was = new Belief(0.5, 0.25);
    return List.of(
        ITEMS.find("i").answer(true, was),
        new ItemNews.SecondLook("i", false, was, new Belief(-1, 0.125)),
        new ItemNews.Deletion("i"));
  }

  private static StageStore.Kept<ItemTally> item() {
    ItemTally tally =
        new ItemTally(
            ITEMS.find("i").start(),
            0.25,
            0.9,
            new AnswerCounts(new int[] {1900, 200, 3, 2184, 4, 0, 2185, 0, 16}),
            new LearntItem(new ItemBelief(1.25, 0.5, 0.125, 0.25, -0.5), 223, true));
    return new StageStore.Kept<>(tally, new Place(-7, 3, 1234));
  }
}
