package io.fitq.state;

import static io.fitq.user.DigestLog.PAGE_ENTRIES;

import io.fitq.step.EventIds;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import io.fitq.user.DigestLog;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DigestLog} in storage. Its tail rides in the session's value, and moves to the latest
 * page now and then. Most events thus cost no put of their own, and most searches one get.
 */
enum PagedLog {
  EVENT_IDS(StoreKeys.EVENT_IDS),
  ANSWERS(StoreKeys.ANSWERS);

  private static final int TAIL_ENTRIES = 16;

  private final byte kind;

  PagedLog(byte kind) {
    this.kind = kind;
  }

  static ValueWriter write(ValueWriter out, DigestLog log) {
    return out.count(log.paged()).digests(log.tail());
  }

  DigestLog read(ValueReader in, StoreKeys keys, Function<Bytes, byte @Nullable []> store) {
    return open(in.longCount(), in.digests(), keys, store);
  }

  /** Returns a user's state once its long tails have moved to the pages. */
  static UserState flushed(UserState state, StoreKeys keys, RecentValues store) {
    return isDue(state.answers().entries()) || isDue(state.eventIds().digests())
        ? withLogs(state, (kind, log) -> kind.flush(log, keys, store))
        : state;
  }

  /** Returns a state that needs no page, with as much of its logs as can be read. */
  static UserState unpaged(UserState state) {
    return withLogs(
        state,
        (kind, log) -> {
          long[] entries = StoredFormatException.unlessDamaged(log::entries);
          return DigestLog.of(entries != null ? entries : log.tail());
        });
  }

  private static UserState withLogs(
      UserState state, BiFunction<PagedLog, DigestLog, DigestLog> change) {
    AnswerLog answers = state.answers();
    EventIds ids = state.eventIds();
    return state
        .withProfile(state.profile(), answers.withEntries(change.apply(ANSWERS, answers.entries())))
        .withEventIds(new EventIds(change.apply(EVENT_IDS, ids.digests()), ids.latestAt()));
  }

  private static boolean isDue(DigestLog log) {
    return log.tail().length >= TAIL_ENTRIES;
  }

  /** Moves a long tail to the pages, and drops the pages that are then too old. */
  private DigestLog flush(DigestLog log, StoreKeys keys, RecentValues store) {
    long[] tail = log.tail();
    if (!isDue(log)) {
      return log;
    }
    long paged = log.paged();
    for (int moved = 0; moved < tail.length; ) {
      int used = (int) (paged % PAGE_ENTRIES);
      int more = Math.min(PAGE_ENTRIES - used, tail.length - moved);
      byte[] page = used == 0 ? new byte[1] : page(paged / PAGE_ENTRIES, paged, keys, store::get);
      page = Arrays.copyOf(page, 1 + (used + more) * Long.BYTES);
      page[0] = FormatVersion.NEWEST;
      entries(page).position(used).put(tail, moved, more);
      store.put(key(keys, paged / PAGE_ENTRIES), page);
      moved += more;
      paged += more;
      if (paged % PAGE_ENTRIES == 0) {
        sortRun(paged, keys, store);
      }
    }
    for (long old = DigestLog.firstPage(log.paged()); old < DigestLog.firstPage(paged); old++) {
      store.put(key(keys, old), null);
    }
    return open(paged, new long[0], keys, store::get);
  }

  /** Fetches the pages that {@link #flush} will change, so that damage shows before any write. */
  void check(DigestLog log, StoreKeys keys, RecentValues store) {
    if (!isDue(log)) {
      return;
    }
    long paged = log.paged();
    long first = paged / PAGE_ENTRIES;
    for (long end = first + 1; end * PAGE_ENTRIES <= paged + log.tail().length; end++) {
      first = Math.min(first, DigestLog.runBefore(end));
    }
    for (long number = first; number * PAGE_ENTRIES < paged; number++) {
      page(number, paged, keys, store::get);
    }
  }

  void delete(DigestLog log, StoreKeys keys, RecentValues store) {
    long paged = log.paged();
    for (long number = DigestLog.firstPage(paged); number * PAGE_ENTRIES < paged; number++) {
      store.put(key(keys, number), null);
    }
  }

  Bytes prefix(StoreKeys keys) {
    return keys.chunksPrefix(kind);
  }

  private void sortRun(long paged, StoreKeys keys, RecentValues store) {
    long number = DigestLog.runBefore(paged / PAGE_ENTRIES);
    List<LongBuffer> run =
        LongStream.range(number, paged / PAGE_ENTRIES)
            .mapToObj(each -> entries(page(each, paged, keys, store::get)))
            .toList();
    for (LongBuffer sorted : DigestLog.sorted(run)) {
      byte[] page = new byte[1 + PAGE_ENTRIES * Long.BYTES];
      page[0] = FormatVersion.NEWEST;
      entries(page).put(sorted);
      store.put(key(keys, number++), page);
    }
  }

  private DigestLog open(
      long paged, long[] tail, StoreKeys keys, Function<Bytes, byte @Nullable []> store) {
    return paged == 0 && tail.length == 0
        ? DigestLog.EMPTY
        : new DigestLog(paged, number -> entries(page(number, paged, keys, store)), tail);
  }

  private byte[] page(
      long number, long paged, StoreKeys keys, Function<Bytes, byte @Nullable []> store) {
    byte[] page = store.apply(key(keys, number));
    if (page != null) {
      StoredFormatException.refuseNewer(page);
    }
    long entries = Math.min(PAGE_ENTRIES, paged - number * PAGE_ENTRIES);
    if (page == null || page.length != 1 + entries * Long.BYTES) {
      throw StoredFormatException.damaged("a page of event ids or answers is missing or cut");
    }
    return page;
  }

  private Bytes key(StoreKeys keys, long number) {
    return keys.chunk(kind, (int) number);
  }

  private static LongBuffer entries(byte[] page) {
    return ByteBuffer.wrap(page, 1, page.length - 1).asLongBuffer();
  }
}
