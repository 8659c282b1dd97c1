package io.fitq.state;

import io.fitq.session.Digest;
import io.fitq.session.Traits;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The FORGETs that may have overtaken an event on its way from another partition. Each is kept,
 * under a digest of its user and trait, until all that was written before it has been applied.
 */
public final class Erasures {
  private static final long UNKNOWN = Long.MIN_VALUE;

  /**
   * @param log the partition that it was written to
   * @param writtenAt the latest time at which that can have happened
   */
  private record Erasure(long log, long writtenAt, long handledAt) {}

  private final KeyValueStore<Bytes, byte[]> store;

  /** No stored erasure was handled before this. Usually there is none, and events pay nothing. */
  private long earliest = UNKNOWN;

  /** Where a sweep goes on that has had to stop. */
  private @Nullable Bytes cursor;

  private long earliestSwept = Long.MAX_VALUE;

  public Erasures(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** Notes a FORGET, whose trait is {@link Traits#ANY} if it erases them all. */
  public void add(String userId, String trait, Place place, long writtenAt, long now) {
    Bytes key = key(userId, trait);
    Erasure earlier = read(store.get(key));
    Erasure latest =
        earlier != null && earlier.writtenAt() > writtenAt
            ? earlier
            : new Erasure(place.log(), writtenAt, now);
    ValueWriter out = new ValueWriter(32).begin().bits(latest.log());
    store.put(key, out.count(latest.writtenAt()).count(now).toBytes());
    earliest = Math.min(earliest, now);
    earliestSwept = Math.min(earliestSwept, now);
  }

  /**
   * Says whether a FORGET has overtaken an event. Only timestamps order two partitions, so an event
   * whose timestamp is in the future, and therefore wrong, counts as overtaken too.
   */
  public boolean haveOvertaken(String userId, String trait, Place place, long writtenAt, long now) {
    if (earliest == UNKNOWN) {
      // No sweep runs during a backlog, and each of its events would otherwise look for some.
      try (KeyValueIterator<Bytes, byte[]> scan =
          store.range(StoreKeys.erasure(0), StoreKeys.erasure(-1))) {
        earliest = scan.hasNext() ? 0 : Long.MAX_VALUE;
      }
    }
    if (earliest == Long.MAX_VALUE) {
      return false;
    }
    for (String scope : List.of(Traits.ANY, trait)) {
      Erasure erasure = read(store.get(key(userId, scope)));
      if (erasure != null
          && erasure.log() != place.log()
          && (writtenAt <= erasure.writtenAt() || writtenAt > now)) {
        return true;
      }
    }
    return false;
  }

  /** Drops some of those that were handled before a time, and says whether more may be left. */
  public boolean dropBefore(long time, int limit) {
    if (cursor == null) {
      if (earliest >= time) {
        return false;
      }
      earliestSwept = Long.MAX_VALUE;
      cursor = StoreKeys.erasure(0);
    }
    List<Bytes> old = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> scan = store.range(cursor, StoreKeys.erasure(-1))) {
      for (int left = limit; left > 0 && scan.hasNext(); left--) {
        KeyValue<Bytes, byte[]> entry = scan.next();
        Erasure erasure = read(entry.value);
        if (erasure == null || erasure.handledAt() < time) {
          old.add(entry.key);
        } else {
          earliestSwept = Math.min(earliestSwept, erasure.handledAt());
        }
      }
      cursor = scan.hasNext() ? scan.peekNextKey() : null;
    }
    old.forEach(key -> store.put(key, null));
    if (cursor == null) {
      earliest = earliestSwept;
    }
    return cursor != null;
  }

  private static Bytes key(String userId, String trait) {
    return StoreKeys.erasure(Digest.of(trait + "/" + userId));
  }

  /** A damaged one counts as none, and is dropped with the old ones. */
  private static @Nullable Erasure read(byte @Nullable [] value) {
    return value == null
        ? null
        : StoredFormatException.unlessDamaged(
            () ->
                ValueReader.versioned(
                    value, in -> new Erasure(in.bits(), in.longCount(), in.longCount())));
  }
}
