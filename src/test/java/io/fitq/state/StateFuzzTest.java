package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.selection.ListedItem;
import io.fitq.session.Learner;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.ItemListener;
import io.fitq.step.Results;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Fuzzer;
import io.fitq.support.Pairs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged values are refused as such, or else can be used as the service and the library do. */
class StateFuzzTest {
  private static final int ITERATIONS = Fuzzer.iterations(1000);
  private static final Settings LEARNING = Pairs.trait("rule=sharp learnItems=true").build();
  private static final LiveItems ITEMS =
      ItemLearning.local(LEARNING, List.of(ListedItem.unknown("i"), ListedItem.unknown("j")))
          .items();

  private final Fuzzer fuzzer = new Fuzzer();

  /** The records that one session is read from: its own value first, then settings and chunks. */
  private record Victim(
      String userId, String trait, Settings settings, Map<Bytes, byte[]> records) {
    static Victim in(MemoryStore store, String userId, String trait, Settings settings) {
      Map<Bytes, byte[]> records = new LinkedHashMap<>();
      SessionReader reader =
          new SessionReader(
              new SettingsTable(Traits.of(Map.of())),
              key -> records.computeIfAbsent(key, store.bytes::get));
      UserState state = reader.load(userId, trait).state();
      state.answers().entries().entries();
      state.eventIds().digests().entries();
      if (state.session() instanceof Session.Open open) {
        reader.readLogs(open);
      }
      return new Victim(userId, trait, settings, records);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void sessionsAndProfilesOfEachFormat(int version) {
    MemoryStore store = MemoryStore.of(Story.fixture(version));
    damageSessions(
        (version == 1 ? Story.ALL : Story.SECOND)
            .stream()
                .map(story -> Victim.in(store, story.userId(), Story.TRAIT, story.settings()))
                .toList());
  }

  /** The next response brings second looks, which read each used item's clue. */
  @Test
  void aSessionOnLearntItems() {
    MemoryStore store = new MemoryStore();
    Victim victim = new Victim("ada", "t", LEARNING, Map.of());
    for (int number = 1; number < ItemListener.BATCH; number++) {
      step(store, victim, Event.response("t", number % 3 != 0, null, "i" + number), number);
    }
    damageSessions(List.of(Victim.in(store, "ada", "t", LEARNING)));
  }

  @Test
  void learntItemsAndTheirNews() {
    Belief user = new Belief(0.5, 0.25);
    List<ItemNews> news =
        List.of(
            ITEMS.find("i").answer(true, user),
            ITEMS.find("i").answer(false, new Belief(-1, 1)),
            new ItemNews.SecondLook("i", true, user, new Belief(-1, 0.125)));
    ItemTally tally = null;
    for (int answers = 0; answers < 15; answers++) {
      tally = ItemTally.step(tally, news.get(answers % 2), ITEMS.rules());
    }
    byte[] sound =
        new StageStore.Kept<>(tally, new Place(1, 0, 7))
            .write(ItemLayout.INSTANCE, new ValueWriter(16));

    for (int i = 0; i < ITERATIONS; i++) {
      boolean inItem = fuzzer.oneIn(2);
      byte[] item = inItem ? fuzzer.garble(sound) : sound;
      byte[] written = ItemLayout.INSTANCE.encode(fuzzer.pick(news));
      byte[] told = inItem ? written : fuzzer.garble(written);
      check(inItem ? item : told, () -> tell(item, told));
    }

    assertThat(fuzzer.outcomes()).contains("used", "damaged");
  }

  /** The checksum catches any damage, so the layouts behind it are given a new one. */
  @Test
  void snapshots() {
    List<byte[]> saved =
        SavedLearner.ALL.stream().map(each -> Snapshots.save(each.after(each.savedAt()))).toList();
    byte[] profile = Snapshots.save(SnapshotsTest.PROFILE);

    for (int i = 0; i < ITERATIONS; i++) {
      int which = fuzzer.random.nextInt(saved.size() + 1);
      SavedLearner learner = which == saved.size() ? null : SavedLearner.ALL.get(which);
      byte[] sound = learner == null ? profile : saved.get(which);
      byte[] damaged = fuzzer.garble(sound);
      if (!Arrays.equals(damaged, sound)) {
        assertThatThrownBy(() -> restore(learner, damaged))
            .isInstanceOf(StoredFormatException.class)
            .hasMessageContaining("damaged");
      }
      byte[] sealed = Checksummed.seal(fuzzer.garble(Checksummed.open(sound)));
      check(sealed, () -> restore(learner, sealed));
    }

    assertThat(fuzzer.outcomes()).contains("used", "damaged");
  }

  private void damageSessions(List<Victim> victims) {
    // Loading classes and building curves allocates too.
    victims.forEach(victim -> assertThat(goOn(victim, victim.records())).isEqualTo("used"));
    for (int i = 0; i < ITERATIONS; i++) {
      Victim victim = fuzzer.pick(victims);
      Map<Bytes, byte[]> records = new HashMap<>(victim.records());
      List<Bytes> keys = List.copyOf(victim.records().keySet());
      Bytes key = fuzzer.oneIn(3) ? fuzzer.pick(keys) : keys.get(0);
      records.put(key, fuzzer.garble(records.get(key)));
      check(records.get(key), () -> goOn(victim, records));
    }
    assertThat(fuzzer.outcomes()).contains("used", "damaged");
  }

  private void check(byte[] input, Supplier<String> trial) {
    fuzzer.check(
        input,
        () -> {
          try {
            return trial.get();
          } catch (StoredFormatException e) {
            return e.isNewer() ? "newer" : "damaged";
          }
        });
  }

  private static String goOn(Victim victim, Map<Bytes, byte[]> records) {
    MemoryStore store = new MemoryStore();
    records.forEach(store.bytes::put);
    store.sessions.salvage(victim.userId(), victim.trait());
    if (store.sessions.load(victim.userId(), victim.trait()).session()
        instanceof Session.Open open) {
      lookUp(store, open);
    }
    String itemId = victim.settings().learnsItems() ? "next" : null;
    step(store, victim, Event.response(victim.trait(), true, null, itemId), 100);
    step(store, victim, Event.of(Event.Type.CLOSE, victim.trait()), 101);
    step(store, victim, Event.of(Event.Type.START, victim.trait()), 102);
    return "used";
  }

  /** An HTTP look-up takes these from a session whose logs can be read, and expects no damage. */
  private static void lookUp(MemoryStore store, Session.Open open) {
    open.query();
    if (!open.header().settings().isEndless()) {
      store.sessions.readLogs(open);
      open.checkpoint();
      Results.trace(open, 3);
    }
  }

  /** As in the service, only the step on an open session may find damage. */
  private static void step(MemoryStore store, Victim victim, Event event, long offset) {
    StoredSession stored = store.sessions.load(victim.userId(), victim.trait());
    Session before = stored == null ? null : stored.session();
    StepContext around =
        new StepContext(
            victim.userId(),
            victim.settings(),
            MemoryStore.CATALOG,
            victim.settings().learnsItems() ? ITEMS : null,
            MemoryStore.NOW,
            MemoryStore.NOW,
            () -> new UUID(1, 2));
    Supplier<Transition> work =
        () -> Sessions.step(stored == null ? UserState.NONE : stored.state(), event, around);
    Transition step = before instanceof Session.Open ? store.sessions.use(work) : work.get();
    step.news().forEach(news -> ItemLayout.INSTANCE.encode((ItemNews) news));
    if (step.session() != null) {
      if (stored != null) {
        store.sessions.checkPages(stored, step.changed());
      }
      store.sessions.save(
          victim.userId(),
          victim.trait(),
          stored,
          step.changed(),
          new Place(1, 0, offset),
          MemoryStore.NOW);
    }
  }

  private static String tell(byte[] item, byte[] news) {
    StageStore.Kept<ItemTally> before = StageStore.Kept.read(ItemLayout.INSTANCE, item);
    ItemTally after =
        ItemTally.step(before.state(), ItemLayout.INSTANCE.decode("i", news), ITEMS.rules());
    if (after != null) {
      new StageStore.Kept<>(after, before.lastNews())
          .write(ItemLayout.INSTANCE, new ValueWriter(16));
    }
    return "used";
  }

  private static String restore(SavedLearner saved, byte[] bytes) {
    try {
      if (saved == null) {
        Snapshots.restoreProfile(bytes);
      } else {
        Learner learner = saved.restore(bytes);
        if (learner.isOpen()) {
          learner.respond(true);
        }
        learner.close();
      }
      return "used";
    } catch (IllegalArgumentException e) {
      return "unsuited";
    }
  }
}
