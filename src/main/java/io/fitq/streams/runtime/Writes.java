package io.fitq.streams.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/** The latest write to each of some keys. A deletion is a write too. */
final class Writes {
  /** Known by its identity, so that an empty value stays a value. */
  private static final byte[] DELETION = new byte[0];

  private static final int ENTRY_OVERHEAD = 104;

  private final Map<Bytes, byte[]> latest = new HashMap<>();
  private long heapBytes;
  private long offeredBytes;

  /** Returns the value that a write leaves, which is null for a deletion. */
  static byte @Nullable [] value(byte[] write) {
    return write == DELETION ? null : write;
  }

  /** Returns the write to a key, or null if it has had none. */
  byte @Nullable [] find(Bytes key) {
    return latest.get(key);
  }

  void put(Bytes key, byte @Nullable [] value) {
    byte[] write = value == null ? DELETION : value;
    byte[] replaced = latest.put(key, write);
    int keyBytes = ENTRY_OVERHEAD + key.get().length;
    heapBytes += write.length + (replaced == null ? keyBytes : -replaced.length);
    offeredBytes += write.length + keyBytes;
  }

  void putAll(Writes later) {
    long offered = offeredBytes + later.offeredBytes;
    later.latest.forEach(this::put);
    offeredBytes = offered;
  }

  void copyTo(Map<Bytes, byte[]> writes, Predicate<Bytes> wanted) {
    latest.forEach(
        (key, write) -> {
          if (wanted.test(key)) {
            writes.put(key, write);
          }
        });
  }

  /** Returns the values in the order of their keys, in which RocksDB takes them fastest. */
  List<KeyValue<Bytes, byte[]>> sorted() {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>(latest.size());
    latest.forEach((key, write) -> entries.add(KeyValue.pair(key, value(write))));
    entries.sort((one, other) -> one.key.compareTo(other.key));
    return entries;
  }

  boolean isEmpty() {
    return latest.isEmpty();
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns what the writes would weigh if none had replaced another. */
  long offeredBytes() {
    return offeredBytes;
  }
}
