package io.fitq.state;

import io.fitq.items.ItemTally;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's learnt items, each under the key {@code trait/itemId} in UTF-8. It belongs to one
 * stream thread, and must be made anew after an aborted transaction.
 */
public final class ItemStore {
  /**
   * An item's value.
   *
   * @param lastNews the place of the latest record that changed it
   */
  public record Kept(ItemTally tally, Place lastNews) {}

  /** About a megabyte of heap. */
  private static final int MOST_RECENT = 1024;

  /** What was saved last, so that a popular item is not decoded for each response. */
  private final Map<Bytes, Kept> recent = new HashMap<>();

  private final KeyValueStore<Bytes, byte[]> store;
  private final Consumer<Bytes> damaged;
  private final ValueWriter scratch = new ValueWriter(1024);

  /** A damaged value counts as none, and {@code damaged} hears its key. */
  public ItemStore(KeyValueStore<Bytes, byte[]> store, Consumer<Bytes> damaged) {
    this.store = store;
    this.damaged = damaged;
  }

  public @Nullable Kept load(Bytes key) {
    Kept known = recent.get(key);
    byte[] value = known == null ? store.get(key) : null;
    return value == null ? known : decode(key, value);
  }

  /** Saves an item, or removes it if {@code kept} is null. */
  public void save(Bytes key, @Nullable Kept kept) {
    store.put(key, kept == null ? null : ItemLayout.write(kept, scratch));
    if (recent.size() == MOST_RECENT) {
      recent.clear();
    }
    recent.compute(key, (same, old) -> kept);
  }

  /** Visits the items in the order of their keys, from this one on, while the visitor says so. */
  public void scan(@Nullable Bytes from, BiPredicate<Bytes, Kept> visitor) {
    try (KeyValueIterator<Bytes, byte[]> all =
        from == null ? store.all() : store.range(from, null)) {
      boolean more = true;
      while (more && all.hasNext()) {
        KeyValue<Bytes, byte[]> entry = all.next();
        Kept kept = decode(entry.key, entry.value);
        more = kept == null || visitor.test(entry.key, kept);
      }
    }
  }

  private @Nullable Kept decode(Bytes key, byte[] value) {
    try {
      return ValueReader.versioned(value, ItemLayout::read);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      damaged.accept(key);
      return null;
    }
  }
}
