package io.fitq.state;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Output;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** A session store in memory, which can be dumped as lines of a key and a value in hex. */
final class MemoryStore {
  static final long NOW = 1_800_000_000_000L;
  static final Catalog CATALOG =
      Catalog.of(
          IntStream.range(0, 200)
              .mapToObj(
                  i ->
                      new CatalogItem(
                          "item-" + i,
                          new Item(
                              0.8 + i % 7 / 10.0, -2 + i / 50.0, i % 3 / 10.0, 1 - i % 2 / 50.0),
                          i % 2 == 0 ? "even" : null))
              .toList());

  final KeyValueStore<Bytes, byte[]> bytes = Stores.inMemoryKeyValueStore("test").get();
  final SessionStore sessions =
      new SessionStore(bytes, new SettingsTable(Traits.of(Map.of())), 4096);

  private long offset;

  static MemoryStore of(List<String> dump) {
    MemoryStore store = new MemoryStore();
    for (String line : dump) {
      String[] pair = line.split(" ");
      store.bytes.put(
          Bytes.wrap(HexFormat.of().parseHex(pair[0])), HexFormat.of().parseHex(pair[1]));
    }
    return store;
  }

  List<String> dump() {
    List<String> lines = new ArrayList<>();
    try (var all = bytes.all()) {
      all.forEachRemaining(
          entry ->
              lines.add(
                  HexFormat.of().formatHex(entry.key.get())
                      + " "
                      + HexFormat.of().formatHex(entry.value)));
    }
    return lines;
  }

  static StepContext around(String userId, Settings settings) {
    return new StepContext(
        userId,
        settings,
        CATALOG,
        NOW,
        () -> UUID.nameUUIDFromBytes(userId.getBytes(StandardCharsets.UTF_8)));
  }

  Output apply(String userId, Settings settings, Event event) {
    StoredSession stored = sessions.load(userId, event.trait());
    Transition transition =
        Sessions.step(
            stored == null ? UserState.NONE : stored.state(), event, around(userId, settings));
    if (transition.session() != null) {
      Place place = new Place(-7, (int) (offset % 2), offset++);
      sessions.save(userId, event.trait(), stored, transition.changed(), place, NOW);
    }
    return transition.output();
  }
}
