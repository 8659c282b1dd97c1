package io.fitq.streams;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.state.ItemStore;
import io.fitq.wire.ItemKey;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Holds one partition to its share of {@code maxLearntItems}. The traits that {@code *} serves
 * count as one, so that made-up trait names gain no room.
 */
final class ItemRoom {
  /** So many items are looked at in one search for room. */
  private static final int SWEEP = 256;

  private final Traits traits;
  private final int partitions;
  private final IdentityHashMap<Settings, Integer> counts = new IdentityHashMap<>();
  private @Nullable Bytes hand;
  private int untilNextSweep;

  ItemRoom(Traits traits, int partitions) {
    this.traits = traits;
    this.partitions = partitions;
  }

  void count(String trait, int change) {
    counts.merge(traits.find(trait), change, Integer::sum);
  }

  /** Keys spread unevenly, so a share has four standard deviations to spare. */
  boolean isFull(String trait) {
    Settings settings = traits.find(trait);
    double share =
        settings == null ? 0 : (double) settings.get(Setting.MAX_LEARNT_ITEMS) / partitions;
    double spare = 4 * Math.sqrt(share * (1 - 1.0 / partitions));
    return counts.getOrDefault(settings, 0) >= share + spare;
  }

  /**
   * Returns items that may make room: those with a single answer, among the next in the store. A
   * flood of one-off ids thus keeps no real item out for good.
   *
   * @param isListed such an item stays
   */
  List<ItemKey> oneOffs(ItemStore store, Predicate<ItemKey> isListed) {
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
              && kept.tally().learnt().answers() == 1
              && isFull(key.trait())
              && !isListed.test(key)) {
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
