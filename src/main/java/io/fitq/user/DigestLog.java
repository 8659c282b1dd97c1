package io.fitq.user;

import io.fitq.session.Limits;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/**
 * At least the latest {@link Limits#REMEMBERED} of a run of 64-bit numbers. It is immutable. The
 * newest lie in its tail, and the others in pages, which are fetched only when it is searched. A
 * full page is sorted, and is forgotten as a whole.
 */
public final class DigestLog {
  public static final int PAGE_ENTRIES = 256;

  public static final DigestLog EMPTY = of(new long[0]);

  private final long paged;
  private final LongFunction<LongBuffer> pages;
  private final long[] tail;

  /**
   * @param paged how many entries came before the tail, forgotten ones included
   * @param pages gives a page by its number; only the last may be short
   */
  public DigestLog(long paged, LongFunction<LongBuffer> pages, long[] tail) {
    this.paged = paged;
    this.pages = pages;
    this.tail = tail;
  }

  /** Returns a log of these entries, the oldest first. */
  public static DigestLog of(long[] entries) {
    return new DigestLog(0, number -> LongBuffer.allocate(0), entries);
  }

  /** Returns the number of the oldest page that a log still needs. */
  public static long firstPage(long paged) {
    return Math.max(0, paged - Limits.REMEMBERED) / PAGE_ENTRIES;
  }

  public boolean isEmpty() {
    return paged == 0 && tail.length == 0;
  }

  public long paged() {
    return paged;
  }

  /** Callers must not change the array. */
  public long[] tail() {
    return tail;
  }

  /** Returns every entry that is remembered, the older pages first. */
  public long[] entries() {
    LongBuffer all =
        LongBuffer.allocate((int) (paged - firstPage(paged) * PAGE_ENTRIES) + tail.length);
    for (long number = firstPage(paged); number * PAGE_ENTRIES < paged; number++) {
      all.put(pages.apply(number).duplicate());
    }
    return all.put(tail).array();
  }

  public DigestLog plus(long entry) {
    long[] longer = Arrays.copyOf(tail, tail.length + 1);
    longer[tail.length] = entry;
    DigestLog log = new DigestLog(paged, pages, longer);
    // A store empties the tail long before this, so only a log that lives in memory gets here.
    return longer.length > PAGE_ENTRIES && paged % PAGE_ENTRIES == 0 ? log.withPageMore() : log;
  }

  /** Returns this log with another entry in place of the last of its tail. */
  DigestLog withLast(long entry) {
    long[] changed = tail.clone();
    changed[tail.length - 1] = entry;
    return new DigestLog(paged, pages, changed);
  }

  public boolean contains(long wanted) {
    return between(wanted, wanted).length > 0;
  }

  /** Returns the entries from one number to another, in no order. */
  long[] between(long least, long most) {
    LongStream.Builder found = LongStream.builder();
    boolean any = collect(LongBuffer.wrap(tail), least, most, found);
    for (long number = firstPage(paged); number * PAGE_ENTRIES < paged; number++) {
      LongBuffer page = pages.apply(number);
      if (page.limit() < PAGE_ENTRIES) {
        any |= collect(page, least, most, found);
        continue;
      }
      for (int at = firstFrom(page, least); at < PAGE_ENTRIES && page.get(at) <= most; at++) {
        any = true;
        found.add(page.get(at));
      }
    }
    return any ? found.build().toArray() : EMPTY.tail;
  }

  private static boolean collect(
      LongBuffer entries, long least, long most, LongStream.Builder found) {
    boolean any = false;
    for (int at = 0; at < entries.limit(); at++) {
      long entry = entries.get(at);
      // Of random numbers, one comparison is well predicted, and two are not.
      if (Long.compareUnsigned(entry - least, most - least) <= 0) {
        any = true;
        found.add(entry);
      }
    }
    return any;
  }

  /** Returns the first position of a sorted page whose entry is at least this. */
  private static int firstFrom(LongBuffer page, long least) {
    int below = 0;
    for (int step = PAGE_ENTRIES / 2; step > 0; step /= 2) {
      below += page.get(below + step - 1) < least ? step : 0;
    }
    return page.get(below) < least ? below + 1 : below;
  }

  private DigestLog withPageMore() {
    long first = firstPage(paged + PAGE_ENTRIES);
    LongBuffer[] kept = new LongBuffer[(int) (paged / PAGE_ENTRIES - first + 1)];
    for (int i = 0; i < kept.length - 1; i++) {
      kept[i] = pages.apply(first + i);
    }
    long[] full = Arrays.copyOf(tail, PAGE_ENTRIES);
    Arrays.sort(full);
    kept[kept.length - 1] = LongBuffer.wrap(full);
    return new DigestLog(
        paged + PAGE_ENTRIES,
        number -> kept[(int) (number - first)],
        Arrays.copyOfRange(tail, PAGE_ENTRIES, tail.length));
  }
}
