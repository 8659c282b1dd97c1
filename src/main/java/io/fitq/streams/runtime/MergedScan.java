package io.fitq.streams.runtime;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.jspecify.annotations.Nullable;

/** A scan of a store, with newer writes laid over it. */
final class MergedScan implements KeyValueIterator<Bytes, byte[]> {
  private final KeyValueIterator<Bytes, byte[]> stored;
  private final NavigableMap<Bytes, byte[]> newer;
  private @Nullable KeyValue<Bytes, byte[]> next;

  /** Uses up {@code newer}, whose values are those of {@link Writes}. */
  MergedScan(KeyValueIterator<Bytes, byte[]> stored, NavigableMap<Bytes, byte[]> newer) {
    this.stored = stored;
    this.newer = newer;
  }

  @Override
  public boolean hasNext() {
    while (next == null && !newer.isEmpty()) {
      int order = stored.hasNext() ? stored.peekNextKey().compareTo(newer.firstKey()) : 1;
      if (order < 0) {
        break;
      }
      if (order == 0) {
        stored.next();
      }
      Map.Entry<Bytes, byte[]> write = newer.pollFirstEntry();
      byte[] value = Writes.value(write.getValue());
      next = value == null ? null : KeyValue.pair(write.getKey(), value);
    }
    if (next == null && stored.hasNext()) {
      next = stored.next();
    }
    return next != null;
  }

  @Override
  public KeyValue<Bytes, byte[]> next() {
    KeyValue<Bytes, byte[]> entry = peek();
    next = null;
    return entry;
  }

  @Override
  public Bytes peekNextKey() {
    return peek().key;
  }

  @Override
  public void close() {
    stored.close();
  }

  private KeyValue<Bytes, byte[]> peek() {
    if (!hasNext() || next == null) {
      throw new NoSuchElementException();
    }
    return next;
  }
}
