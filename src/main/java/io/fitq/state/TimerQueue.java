package io.fitq.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Timers as keys in time order, so that finding the due ones never scans the sessions. */
final class TimerQueue {
  private static final byte[] VALUE = {FormatVersion.NEWEST};

  private final KeyValueStore<Bytes, byte[]> store;
  private final Consumer<Repair> repaired;

  /**
   * No timer lies before it, but for those that were passed over. Starting here spares RocksDB the
   * tombstones of those that fired.
   */
  private Bytes cursor = StoreKeys.timersFrom(0);

  TimerQueue(KeyValueStore<Bytes, byte[]> store, Consumer<Repair> repaired) {
    this.store = store;
    this.repaired = repaired;
  }

  void set(StoreKeys keys, long time) {
    Bytes key = keys.timer(time);
    store.put(key, VALUE);
    if (key.compareTo(cursor) < 0) {
      cursor = key;
    }
  }

  void cancel(StoreKeys keys, long time) {
    store.put(keys.timer(time), null);
  }

  boolean isSet(StoreKeys keys, long time) {
    return store.get(keys.timer(time)) != null;
  }

  /** Returns the timers of the keys under a prefix. It has to read all of the partition's. */
  List<Bytes> search(Bytes prefix) {
    return Scans.keys(store, StoreKeys.timersPrefix(), key -> StoreKeys.isTimerUnder(key, prefix));
  }

  /** Leaves the earliest due timer in the store, and goes on behind it. */
  void passOver(StoreKeys keys, long time) {
    byte[] key = keys.timer(time).get();
    cursor = Bytes.wrap(Arrays.copyOf(key, key.length + 1));
  }

  /** Makes the timers that were passed over due again. */
  void rewind() {
    cursor = StoreKeys.timersFrom(0);
  }

  List<SessionStore.Due> due(long time, int limit) {
    List<SessionStore.Due> due = new ArrayList<>();
    if (StoreKeys.timerTime(cursor) > time) {
      return due;
    }
    // Open-ended on purpose: the first timer still to come says how long nothing needs looking at.
    Bytes end = StoreKeys.timersFrom(Long.MAX_VALUE);
    List<Bytes> nameless = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> scan = store.range(cursor, end)) {
      cursor = scan.hasNext() ? scan.peekNextKey() : end;
      while (due.size() + nameless.size() < limit
          && scan.hasNext()
          && StoreKeys.timerTime(scan.peekNextKey()) <= time) {
        KeyValue<Bytes, byte[]> timer = scan.next();
        StoreKeys keys = StoreKeys.ofTimer(timer.key);
        if (keys == null) {
          StoredFormatException.refuseNewer(timer.value);
          nameless.add(timer.key);
        } else {
          due.add(
              new SessionStore.Due(keys.userId(), keys.trait(), StoreKeys.timerTime(timer.key)));
        }
      }
    }
    for (Bytes key : nameless) {
      store.put(key, null);
      repaired.accept(Repair.TIMER);
    }
    return due;
  }
}
