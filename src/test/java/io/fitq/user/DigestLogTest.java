package io.fitq.user;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Limits;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DigestLogTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Crowded entries span several pages of a run, and put the others far from their even place. */
  @Test
  void aSearchCountsWhatAScanOfAllEntriesDoes() {
    long[] crowded = {Long.MIN_VALUE, 0, 7L << 60, Long.MAX_VALUE};
    long[] added = new long[Limits.REMEMBERED + 5000];
    DigestLog log = DigestLog.EMPTY;
    for (int size = 1; size <= added.length; size++) {
      added[size - 1] = random.nextBoolean() ? random.nextLong() : crowded[random.nextInt(4)];
      log = log.plus(added[size - 1]);
      if (size % 97 == 0) {
        long[] all = log.entries();
        long[] latest = Arrays.copyOfRange(added, size - all.length, size);
        assertThat(all.length).isBetween(Math.min(size, Limits.REMEMBERED), size);
        assertThat(Arrays.stream(all).sorted().toArray())
            .isEqualTo(Arrays.stream(latest).sorted().toArray());
        for (long wanted : new long[] {all[random.nextInt(all.length)], random.nextLong(), 0}) {
          assertThat(log.count(wanted & ~255L, wanted | 255, entry -> true))
              .isEqualTo(Arrays.stream(all).filter(entry -> entry >> 8 == wanted >> 8).count());
        }
      }
    }
    assertThat(log.entries()).hasSizeLessThan(added.length);
  }

  @Test
  void aSearchOfALongLogFetchesFewOfItsPages() {
    DigestLog log = DigestLog.EMPTY;
    for (int size = 0; size <= Limits.REMEMBERED; size++) {
      log = log.plus(random.nextLong());
    }
    LongBuffer all = LongBuffer.wrap(log.entries());
    AtomicInteger fetched = new AtomicInteger();
    DigestLog counting =
        new DigestLog(
            log.paged(),
            number -> {
              fetched.incrementAndGet();
              return all.slice((int) number * DigestLog.PAGE_ENTRIES, DigestLog.PAGE_ENTRIES);
            },
            log.tail());

    for (int search = 0; search < 100; search++) {
      assertThat(counting.contains(all.get(search * 160))).isTrue();
    }
    assertThat(fetched.get() / 100.0).as("of 64 pages in 4 runs").isBetween(4.0, 6.0);
  }
}
