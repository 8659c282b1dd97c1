package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LiveItems;
import io.fitq.items.TagNews;
import io.fitq.items.Votes;
import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.News;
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
import io.fitq.wire.Delivery;
import io.fitq.wire.Format;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordWriter;
import io.fitq.wire.UnreadableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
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

  private static final Settings TASTES =
      Pairs.trait("rule=track tastes=4 ratings=1,5 yesFrom=4").build();
  private static final LiveItems TASTED = ItemLearning.local(TASTES, List.of()).items();
  private static final RecordWriter WRITER = new RecordWriter(Format.AVRO, null, "");
  private static final Description TAGS = Description.of(List.of("drama", "western"));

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
  @ValueSource(ints = {1, 2, 3})
  void sessionsAndProfilesOfEachFormat(int version) {
    MemoryStore store = MemoryStore.of(Story.fixture(version));
    damageSessions(
        List.of(Story.ALL, Story.SECOND, Story.THIRD).get(version - 1).stream()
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
  void aSessionWhosePendingQueryIsAPair() {
    Settings pairs = Pairs.trait("rule=track learnItems=true ask=pairs").build();
    MemoryStore store = new MemoryStore();
    step(store, new Victim("ada", "t", pairs, Map.of()), Event.of(Event.Type.START, "t"), 1);
    Session.Open stored = (Session.Open) store.sessions.load("ada", "t").session();

    assertThat(List.of(stored.query().itemId(), stored.query().versus())).containsOnly("i", "j");
    damageSessions(List.of(Victim.in(store, "ada", "t", pairs)));
  }

  @Test
  void aProfileWithTastesAndRatings() {
    MemoryStore store = new MemoryStore();
    rate(store);
    damageSessions(List.of(Victim.in(store, "ada", "t", TASTES)));
  }

  @Test
  void anItemsAppealAndItsNews() {
    List<ItemNews> news = only(ItemNews.class, rate(new MemoryStore()));
    ItemTally tally = null;
    for (ItemNews each : news) {
      tally = ItemTally.step(tally, each, TASTED.rules());
    }
    assertThat(tally.learnt().appeal().vector().size()).isEqualTo(4);

    damageStage(ItemLayout.INSTANCE, tally, news, (before, told) -> learn(before, told, TASTES));
  }

  @Test
  void tagsAndTheirNews() {
    List<TagNews> news = only(TagNews.class, rate(new MemoryStore()));

    damageStage(
        TagLayout.INSTANCE,
        news.get(0).applied(NamedBeliefs.NONE),
        news,
        (before, told) -> {
          NamedBeliefs after = told.applied(before);
          LiveItems items = ItemLearning.local(TASTES, List.of()).items();
          byte[] published = TagLayout.INSTANCE.published(after);
          items.shared().set(told.group(), TagLayout.INSTANCE.followed(published));
          meet(items, TASTES);
          return after;
        });
  }

  @Test
  void learntItemsAndTheirNews() {
    Belief user = new Belief(0.5, 0.25);
    List<ItemNews> news =
        List.of(
            ITEMS.find("i").answer(true, user),
            ITEMS.find("i").answer(false, new Belief(-1, 1)),
            ITEMS.find("i").vote("j", Votes.Result.TIE),
            ITEMS.find("i").vote("k", Votes.Result.WIN),
            new ItemNews.SecondLook("i", true, user, new Belief(-1, 0.125)));
    ItemTally tally = null;
    for (int answers = 0; answers < 15; answers++) {
      tally = ItemTally.step(tally, news.get(answers % 4), ITEMS.rules());
    }

    damageStage(ItemLayout.INSTANCE, tally, news, (before, told) -> learn(before, told, LEARNING));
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
    String itemId =
        victim.settings().learnsItems() && !victim.settings().asksPairs() ? "next" : null;
    step(
        store,
        victim,
        victim.settings().equals(TASTES)
            ? rating(itemId, 5)
            : Event.response(victim.trait(), true, null, itemId),
        100);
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
  private static List<? extends News> step(
      MemoryStore store, Victim victim, Event event, long offset) {
    StoredSession stored = store.sessions.load(victim.userId(), victim.trait());
    Session before = stored == null ? null : stored.session();
    StepContext around =
        new StepContext(
            victim.userId(),
            victim.settings(),
            MemoryStore.CATALOG,
            victim.settings().equals(TASTES)
                ? TASTED
                : victim.settings().learnsItems() ? ITEMS : null,
            MemoryStore.NOW,
            MemoryStore.NOW,
            () -> new UUID(1, 2));
    Supplier<Transition> work =
        () -> Sessions.step(stored == null ? UserState.NONE : stored.state(), event, around);
    Transition step = before instanceof Session.Open ? store.sessions.use(work) : work.get();
    only(ItemNews.class, step.news()).forEach(ItemLayout.INSTANCE::encode);
    only(TagNews.class, step.news()).forEach(TagLayout.INSTANCE::encode);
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
    return step.news();
  }

  /** Damages either a stage's stored state or a piece of news, and applies the one to the other. */
  private <N extends News, S> void damageStage(
      StageLayout<N, S> layout, S state, List<N> news, BiFunction<S, N, S> step) {
    Place place = new Place(1, 0, 7);
    byte[] sound = new StageStore.Kept<>(state, place).write(layout, new ValueWriter(16));
    step.apply(state, news.get(0));
    for (int i = 0; i < ITERATIONS; i++) {
      boolean inState = fuzzer.oneIn(2);
      byte[] stored = inState ? fuzzer.garble(sound) : sound;
      N sent = fuzzer.pick(news);
      byte[] told = inState ? layout.encode(sent) : fuzzer.garble(layout.encode(sent));
      check(
          inState ? stored : told,
          () -> {
            S before = StageStore.Kept.read(layout, stored).state();
            S after = step.apply(before, layout.decode(sent.key(), told));
            if (after != null) {
              new StageStore.Kept<>(after, place).write(layout, new ValueWriter(16));
            }
            return "used";
          });
    }
    assertThat(fuzzer.outcomes()).contains("used", "damaged");
  }

  /** Steps an item, publishes and follows it, and has a user meet what was followed. */
  private static ItemTally learn(ItemTally before, ItemNews news, Settings settings) {
    LiveItems items = ItemLearning.local(settings, List.of()).items();
    ItemTally after = ItemTally.step(before, news, items.rules());
    if (after != null) {
      byte[] published = WRITER.write(new ItemKey("t", "i"), after);
      try {
        items.learn("i", new RecordReader(null).learntItem(published, Delivery.NONE));
      } catch (UnreadableException skipped) {
        return after;
      }
      meet(items, settings);
    }
    return after;
  }

  /** No stored value of a new user's is to blame for a failure, so one would stop the service. */
  private static void meet(LiveItems items, Settings settings) {
    StepContext around =
        new StepContext(
            "eve",
            settings,
            MemoryStore.CATALOG,
            items,
            MemoryStore.NOW,
            MemoryStore.NOW,
            () -> new UUID(1, 2));
    Event event = settings.equals(TASTES) ? rating("i", 5) : Event.response("t", true, null, "i");
    assertThat(Sessions.step(UserState.NONE, event, around).profile()).isNotNull();
  }

  /** Has a user rate some tagged items, and returns the news of that. */
  private static List<News> rate(MemoryStore store) {
    Victim victim = new Victim("ada", "t", TASTES, Map.of());
    List<News> news = new ArrayList<>();
    for (int number = 1; number < 20; number++) {
      news.addAll(step(store, victim, rating("i" + number, 1 + number % 5), number));
    }
    return news;
  }

  private static Event rating(String itemId, double stars) {
    return Event.response(
        "t", new Event.Said(null, stars, false), new Event.Shown(null, itemId, null, TAGS));
  }

  private static <N> List<N> only(Class<N> kind, List<? extends News> news) {
    return news.stream().filter(kind::isInstance).map(kind::cast).toList();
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
