package io.fitq.state;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Spares RocksDB the read of what was just written: a user who has answered will soon answer again.
 * Every write still goes to the store at once. It holds uncommitted values, so it must be dropped
 * when a transaction aborts.
 *
 * <p>It keeps two generations, and drops the older when the younger is full. That costs fewer
 * memory accesses than the linked list of an exact LRU, which would eat much of the gain.
 */
final class RecentValues {
  private static final int ENTRY_OVERHEAD = 104;

  private final KeyValueStore<Bytes, byte[]> store;
  private final long generationBytes;
  private Map<Bytes, byte[]> young = new HashMap<>();
  private Map<Bytes, byte[]> old = new HashMap<>();
  private long youngBytes;

  RecentValues(KeyValueStore<Bytes, byte[]> store, int heapBytes) {
    this.store = store;
    this.generationBytes = heapBytes / 2;
  }

  byte @Nullable [] get(Bytes key) {
    byte[] value = young.get(key);
    if (value == null) {
      value = old.get(key);
      value = value != null ? value : store.get(key);
      // A full page is read for many events, and seldom written.
      if (value != null && StoreKeys.isPage(key)) {
        keep(key, value);
      }
    }
    return value;
  }

  /** A null value deletes; the store's own {@code delete} would read the old value first. */
  void put(Bytes key, byte @Nullable [] value) {
    store.put(key, value);
    if (value == null) {
      old.remove(key);
      youngBytes -= weight(key, young.remove(key));
    } else {
      keep(key, value);
    }
  }

  private void keep(Bytes key, byte[] value) {
    youngBytes += weight(key, value) - weight(key, young.put(key, value));
    if (youngBytes > generationBytes) {
      old = young;
      young = new HashMap<>();
      youngBytes = 0;
    }
  }

  private static long weight(Bytes key, byte @Nullable [] value) {
    return value == null ? 0 : ENTRY_OVERHEAD + (long) key.get().length + value.length;
  }
}
