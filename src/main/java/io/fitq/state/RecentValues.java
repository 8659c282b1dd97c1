package io.fitq.state;

import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Spares RocksDB the read of what was just written: a user who has answered will soon answer again.
 * Every write still goes to the store at once. It holds uncommitted values, so it must be dropped
 * when a transaction aborts.
 *
 * <p>Each key has one slot, and the latest writer gets it. The nodes and lists of a general cache
 * would cost several memory accesses more, which is much of the gain.
 */
final class RecentValues {
  /** Most slots stay empty, so that few keys share one. The table takes an eighth of the heap. */
  private static final int HEAP_PER_SLOT = 64;

  private static final int ARRAY_OVERHEAD = 20;

  private final KeyValueStore<Bytes, byte[]> store;

  /** Each key, and then its value. */
  private final byte[] @Nullable [] table;

  private long bytesLeft;
  private int nextToEvict;

  RecentValues(KeyValueStore<Bytes, byte[]> store, int heapBytes) {
    this.store = store;
    this.table = new byte[2 * Math.max(1, heapBytes / HEAP_PER_SLOT)][];
    this.bytesLeft = heapBytes - heapBytes / 8;
  }

  byte @Nullable [] get(Bytes key) {
    int slot = slotOf(key);
    return Arrays.equals(table[slot], key.get()) ? table[slot + 1] : store.get(key);
  }

  /** A null value deletes; the store's own {@code delete} would read the old value first. */
  void put(Bytes key, byte @Nullable [] value) {
    store.put(key, value);
    int slot = slotOf(key);
    if (value != null) {
      fill(slot, key.get(), value);
    } else if (Arrays.equals(table[slot], key.get())) {
      fill(slot, null, null);
    }
    while (bytesLeft < 0) {
      nextToEvict = nextToEvict + 2 == table.length ? 0 : nextToEvict + 2;
      fill(nextToEvict, null, null);
    }
  }

  private void fill(int slot, byte @Nullable [] key, byte @Nullable [] value) {
    bytesLeft += weight(table[slot]) + weight(table[slot + 1]) - weight(key) - weight(value);
    table[slot] = key;
    table[slot + 1] = value;
  }

  private int slotOf(Bytes key) {
    // Fibonacci hashing: the hash codes of ids that count upwards lie close together.
    long scattered = Integer.toUnsignedLong(key.hashCode() * 0x9E3779B9);
    return 2 * (int) ((scattered * (table.length / 2)) >>> Integer.SIZE);
  }

  private static int weight(byte @Nullable [] array) {
    return array == null ? 0 : ARRAY_OVERHEAD + array.length;
  }
}
