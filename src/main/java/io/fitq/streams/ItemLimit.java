package io.fitq.streams;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LiveItems;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.state.StageStore;
import io.fitq.wire.ItemKey;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Holds one partition to its share of {@code maxLearntItems}. The traits that {@code *} serves
 * count as one, so that made-up trait names gain no room.
 */
final class ItemLimit implements Stage.Room<ItemNews, ItemTally> {
  /** So many items are looked at in one search for room. */
  private static final int SWEEP = 256;

  private final Shared shared;
  private final Traits traits;
  private final int partitions;
  private final IdentityHashMap<Settings, Integer> counts = new IdentityHashMap<>();
  private @Nullable Bytes hand;
  private int untilNextSweep;

  ItemLimit(Shared shared, int partitions) {
    this.shared = shared;
    this.traits = shared.traits();
    this.partitions = partitions;
  }

  @Override
  public void count(String trait, int change) {
    counts.merge(traits.find(trait), change, Integer::sum);
  }

  @Override
  public boolean admits(
      ItemKey key, ItemNews news, StageStore<ItemTally> store, Consumer<ItemKey> evict) {
    if (!(news instanceof ItemNews.Counted answer) || answer.listed() || !isFull(key.trait())) {
      return true;
    }
    for (ItemKey oneOff : oneOffs(store)) {
      evict.accept(oneOff);
      shared.observer().overItemLimit();
    }
    if (isFull(key.trait())) {
      shared.observer().overItemLimit();
      return false;
    }
    return true;
  }

  private boolean isListed(ItemKey key) {
    LiveItems items = shared.catalogs().live(key.trait());
    // What a trait has learnt is kept for the day that it learns again.
    return items == null || items.find(key.id()).row() != null;
  }

  /** Keys spread unevenly, so a share has four standard deviations to spare. */
  private boolean isFull(String trait) {
    Settings settings = traits.find(trait);
    double share =
        settings == null ? 0 : (double) settings.get(Setting.MAX_LEARNT_ITEMS) / partitions;
    double spare = 4 * Math.sqrt(share * (1 - 1.0 / partitions));
    return counts.getOrDefault(settings, 0) >= share + spare;
  }

  /**
   * Returns items that may make room: those that are not listed and have a single answer, among the
   * next in the store. A flood of one-off ids thus keeps no real item out for good.
   */
  private List<ItemKey> oneOffs(StageStore<ItemTally> store) {
    List<ItemKey> found = new ArrayList<>();
    if (untilNextSweep-- > 0) {
      return found;
    }
    List<Bytes> seen = new ArrayList<>();
    store.scan(
        hand,
        (bytes, kept) -> {
          ItemKey key = ItemKey.of(bytes.get());
          if (key != null
              && kept.state().learnt().answers() == 1
              && isFull(key.trait())
              && !isListed(key)) {
            found.add(key);
          }
          return seen.add(bytes) && seen.size() < SWEEP;
        });
    hand = seen.size() < SWEEP ? null : seen.get(SWEEP - 1);
    // A search that finds little is not repeated for every response.
    untilNextSweep = Math.max(0, seen.size() / 16 - found.size());
    return found;
  }
}
