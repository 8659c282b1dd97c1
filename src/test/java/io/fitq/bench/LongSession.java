package io.fitq.bench;

import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.state.Place;
import io.fitq.state.SessionStore;
import io.fitq.state.SettingsTable;
import io.fitq.state.StoredSession;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.Stores;

/** What a response to a learnt item costs late in a session, against early in it. */
public final class LongSession {
  private static final int EARLY = 500;
  private static final int LATE = 6500;
  private static final int WINDOW = 256;
  private static final int TURNS = 15;
  private static final int LISTED = 20_000;

  private LongSession() {}

  public static void main(String[] args) {
    List<ListedItem> catalog =
        IntStream.range(0, LISTED).mapToObj(item -> ListedItem.unknown("item-" + item)).toList();
    for (String rule : List.of("track", "confidence")) {
      Settings settings = Pairs.trait("learnItems=true epsilon=0.01 rule=" + rule).build();
      measure(rule, settings, List.of());
      measure(rule + " on a catalog", settings, catalog);
    }
  }

  private static void measure(String name, Settings settings, List<ListedItem> catalog) {
    double[] early = new double[2 * TURNS];
    double[] late = new double[2 * TURNS];
    for (int turn = 0; turn < 2 * TURNS; turn++) {
      long[] times = timesOfOneSession(settings, catalog);
      early[turn] = (times[EARLY + WINDOW] - times[EARLY - WINDOW]) / 2000.0 / WINDOW;
      late[turn] = (times[LATE + WINDOW] - times[LATE - WINDOW]) / 2000.0 / WINDOW;
    }
    // The first half only warms up.
    early = Arrays.copyOfRange(early, TURNS, 2 * TURNS);
    late = Arrays.copyOfRange(late, TURNS, 2 * TURNS);
    System.out.printf(
        "%s: %.1f us at response %d, %.1f us at %d; ratio %s%n",
        name, Rig.median(late), LATE, Rig.median(early), EARLY, Rig.ratios(late, early));
  }

  /** Loads, steps, stores and teaches as the service does, on a store in memory. */
  private static long[] timesOfOneSession(Settings settings, List<ListedItem> catalog) {
    LocalItems stage = ItemLearning.local(settings, catalog);
    SessionStore store =
        new SessionStore(
            Stores.inMemoryKeyValueStore("long").get(),
            new SettingsTable(Traits.of(Map.of())),
            4 << 20);
    StepContext around =
        new StepContext(
            "ada", settings, Catalog.of(List.of()), stage.items(), 0, 0, UUID::randomUUID);
    SplittableRandom random = new SplittableRandom(1);
    long[] times = new long[LATE + WINDOW + 1];
    for (int number = 0; number < times.length; number++) {
      times[number] = System.nanoTime();
      StoredSession stored = store.load("ada", "t");
      // On a catalog, each response after the first answers the query.
      String itemId = catalog.isEmpty() || number == 0 ? "item-" + number : null;
      Event event = Event.response("t", random.nextBoolean(), null, itemId);
      Transition step =
          Sessions.step(stored == null ? UserState.NONE : stored.state(), event, around);
      store.save("ada", "t", stored, step.changed(), new Place(0, 0, number), 0);
      stage.apply(step.news());
    }
    return times;
  }
}
