package io.fitq.user;

import io.fitq.session.Limits;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * At least the latest {@link Limits#REMEMBERED} of a series of 64-bit numbers. It is immutable. The
 * newest lie in its tail, and the others in pages, which are fetched only when it is searched.
 *
 * <p>Full pages are sorted together in <em>runs</em> of 1, 4 or 16. A search fetches about one page
 * of each run, so its cost hardly grows with the log. The longest runs are forgotten as a whole.
 */
public final class DigestLog {
  public static final int PAGE_ENTRIES = 256;

  public static final DigestLog EMPTY = of(new long[0]);

  private static final int LONGEST_RUN = 16;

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
    return Math.max(0, paged - Limits.REMEMBERED) / PAGE_ENTRIES / LONGEST_RUN * LONGEST_RUN;
  }

  /** Returns the number of the first page of the run that ends just before a page. */
  public static long runBefore(long page) {
    return page - (page % LONGEST_RUN == 0 ? LONGEST_RUN : page % 4 == 0 ? 4 : 1);
  }

  /** Returns the full pages of a run, sorted together. */
  public static List<LongBuffer> sorted(List<LongBuffer> run) {
    LongBuffer all = LongBuffer.allocate(run.size() * PAGE_ENTRIES);
    run.forEach(page -> all.put(page.duplicate()));
    Arrays.sort(all.array());
    return IntStream.range(0, run.size())
        .mapToObj(at -> all.slice(at * PAGE_ENTRIES, PAGE_ENTRIES))
        .toList();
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

  /** Returns every entry that is remembered, the older runs first. */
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
    return count(wanted, wanted, entry -> true) > 0;
  }

  /** Counts the entries from one number to another that pass a test. */
  int count(long least, long most, LongPredicate test) {
    int found = countUnsorted(LongBuffer.wrap(tail), least, most, test);
    long full = paged / PAGE_ENTRIES;
    if (paged % PAGE_ENTRIES != 0) {
      found += countUnsorted(pages.apply(full), least, most, test);
    }
    for (long end = full; end > firstPage(paged); end = runBefore(end)) {
      found += countInRun(end, least, most, test);
    }
    return found;
  }

  private static int countUnsorted(LongBuffer entries, long least, long most, LongPredicate test) {
    int found = 0;
    for (int at = 0; at < entries.limit(); at++) {
      long entry = entries.get(at);
      // Of random numbers, one comparison is well predicted, and two are not.
      if (Long.compareUnsigned(entry - least, most - least) <= 0 && test.test(entry)) {
        found++;
      }
    }
    return found;
  }

  private int countInRun(long end, long least, long most, LongPredicate test) {
    long first = runBefore(end);
    // Digests are spread evenly, so a number's place among all longs is near its place in the run.
    long number =
        Math.min(
            end - 1, first + (long) ((double) (end - first) * (0.5 + (double) least * 0x1p-64)));
    LongBuffer page = pages.apply(number);
    while (number > first && page.get(0) >= least) {
      page = pages.apply(--number);
    }
    int found = 0;
    while (true) {
      int at = firstFrom(page, least);
      for (; at < PAGE_ENTRIES && page.get(at) <= most; at++) {
        found += test.test(page.get(at)) ? 1 : 0;
      }
      if (at < PAGE_ENTRIES || ++number == end) {
        return found;
      }
      page = pages.apply(number);
    }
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
    long end = paged / PAGE_ENTRIES + 1;
    List<LongBuffer> kept =
        new ArrayList<>(LongStream.range(first, end - 1).mapToObj(pages).toList());
    kept.add(LongBuffer.wrap(tail, 0, PAGE_ENTRIES));
    List<LongBuffer> run = kept.subList((int) (runBefore(end) - first), kept.size());
    Collections.copy(run, sorted(run));
    return new DigestLog(
        paged + PAGE_ENTRIES,
        number -> kept.get((int) (number - first)),
        Arrays.copyOfRange(tail, PAGE_ENTRIES, tail.length));
  }
}
