package io.fitq.session;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;

/**
 * The latest {@link Limits#REMEMBERED} of a run of 64-bit numbers. It is immutable. The newest lie
 * in its tail, and the others in pages, which are fetched only when it is searched.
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

  /** Returns every entry that is remembered, the oldest first. */
  public long[] entries() {
    LongBuffer all = LongBuffer.allocate((int) (paged + tail.length - oldest()));
    for (long number = oldest() / PAGE_ENTRIES; number * PAGE_ENTRIES < paged; number++) {
      all.put(remembered(number));
    }
    return all.put(tail, tail.length - all.remaining(), all.remaining()).array();
  }

  DigestLog plus(long entry) {
    long[] longer = Arrays.copyOf(tail, tail.length + 1);
    longer[tail.length] = entry;
    DigestLog log = new DigestLog(paged, pages, longer);
    // A store empties the tail long before this, so only a log that lives in memory gets here.
    return longer.length > 2 * PAGE_ENTRIES && paged % PAGE_ENTRIES == 0 ? log.withPageMore() : log;
  }

  boolean contains(long wanted) {
    return count(entry -> entry == wanted) > 0;
  }

  int count(LongPredicate test) {
    int count = 0;
    for (long number = oldest() / PAGE_ENTRIES; number * PAGE_ENTRIES < paged; number++) {
      LongBuffer page = remembered(number);
      for (int i = page.position(); i < page.limit(); i++) {
        count += test.test(page.get(i)) ? 1 : 0;
      }
    }
    for (int i = Math.max(0, tail.length - Limits.REMEMBERED); i < tail.length; i++) {
      count += test.test(tail[i]) ? 1 : 0;
    }
    return count;
  }

  private long oldest() {
    return Math.max(0, paged + tail.length - Limits.REMEMBERED);
  }

  private LongBuffer remembered(long number) {
    LongBuffer page = pages.apply(number).duplicate();
    return page.position((int) Math.max(0, oldest() - number * PAGE_ENTRIES));
  }

  private DigestLog withPageMore() {
    long first = firstPage(paged + PAGE_ENTRIES);
    LongBuffer[] kept = new LongBuffer[(int) (paged / PAGE_ENTRIES - first + 1)];
    for (int i = 0; i < kept.length - 1; i++) {
      kept[i] = pages.apply(first + i);
    }
    kept[kept.length - 1] = LongBuffer.wrap(Arrays.copyOf(tail, PAGE_ENTRIES));
    return new DigestLog(
        paged + PAGE_ENTRIES,
        number -> kept[(int) (number - first)],
        Arrays.copyOfRange(tail, PAGE_ENTRIES, tail.length));
  }
}
