package io.fitq.state;

import io.fitq.inference.AppendLog;
import io.fitq.session.Limits;
import io.fitq.step.SessionHeader;
import io.fitq.step.SessionKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A log in storage. Whole chunks lie under keys of their own and are written once; the entries
 * since, its tail, ride in the session's value, so that most responses cost a single put.
 *
 * @param forgetful whether only the chunks that hold the latest entries are kept
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
record ChunkedLog(byte kind, int size, byte[] tail, boolean forgetful) {
  private static final int CHUNK_ENTRIES = 16;
  private static final int RECENT_CHUNKS = Limits.RECENT_ITEMS / CHUNK_ENTRIES;
  private static final byte[] NO_BYTES = new byte[0];

  static ChunkedLog empty(byte kind) {
    return new ChunkedLog(kind, 0, NO_BYTES, /* forgetful= */ false);
  }

  static ChunkedLog read(byte kind, ValueReader in) {
    return new ChunkedLog(kind, in.count(), in.bytes(), /* forgetful= */ false);
  }

  /** Returns this log as a session of these settings keeps it. */
  ChunkedLog of(SessionHeader header) {
    return SessionKind.of(header.settings()) == SessionKind.TRACKING
        ? new ChunkedLog(kind, size, tail, /* forgetful= */ true)
        : this;
  }

  void write(ValueWriter out) {
    out.count(size).bytes(tail);
  }

  /** Returns the log as the learner sees it. Nothing is fetched until it asks for the entries. */
  <T> AppendLog<T> open(
      StoreKeys keys, Function<Bytes, byte @Nullable []> store, Function<ValueReader, T> entry) {
    return AppendLog.archived(
        size,
        () -> {
          List<T> entries = new ArrayList<>();
          for (int number = firstChunk(); number < size / CHUNK_ENTRIES; number++) {
            byte[] chunk = store.apply(keys.chunk(kind, number));
            if (chunk == null) {
              throw StoredFormatException.damaged("a chunk of a session's history is missing");
            }
            ValueReader.versioned(chunk, in -> readInto(entries, CHUNK_ENTRIES, in, entry));
          }
          return ValueReader.whole(tail, in -> readInto(entries, size % CHUNK_ENTRIES, in, entry));
        });
  }

  /** Appends what was added to an opened log, and stores each chunk that it completes. */
  <T> ChunkedLog append(
      AppendLog<T> opened,
      BiConsumer<ValueWriter, T> entry,
      StoreKeys keys,
      ValueWriter out,
      BiConsumer<Bytes, byte @Nullable []> store) {
    if (opened.size() == size) {
      return this;
    }
    int count = size;
    byte[] open = tail;
    for (T added : opened.unarchived()) {
      entry.accept(out.clear().raw(open), added);
      open = out.toBytes();
      if (++count % CHUNK_ENTRIES == 0) {
        store.accept(keys.chunk(kind, count / CHUNK_ENTRIES - 1), out.begin().raw(open).toBytes());
        open = NO_BYTES;
        if (forgetful && count / CHUNK_ENTRIES > RECENT_CHUNKS) {
          store.accept(keys.chunk(kind, count / CHUNK_ENTRIES - 1 - RECENT_CHUNKS), null);
        }
      }
    }
    return new ChunkedLog(kind, count, open, forgetful);
  }

  void delete(StoreKeys keys, BiConsumer<Bytes, byte @Nullable []> store) {
    for (int number = firstChunk(); number < size / CHUNK_ENTRIES; number++) {
      store.accept(keys.chunk(kind, number), null);
    }
  }

  private int firstChunk() {
    return forgetful ? Math.max(0, size / CHUNK_ENTRIES - RECENT_CHUNKS) : 0;
  }

  private static <T> List<T> readInto(
      List<T> entries, int count, ValueReader in, Function<ValueReader, T> entry) {
    for (int i = 0; i < count; i++) {
      entries.add(entry.apply(in));
    }
    return entries;
  }
}
