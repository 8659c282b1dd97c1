package io.fitq.files;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.Objects;

/** Gives up on a log once the heap is nearly full. The collector would thrash for minutes first. */
final class HeapWatch {
  private static final int ENTRIES_BETWEEN_LOOKS = 1024;
  private static final double NEARLY_FULL = 0.88;

  private final Source source;
  private long entries;

  HeapWatch(Source source) {
    this.source = source;
  }

  long entries() {
    return entries;
  }

  void see(LogEntry entry) {
    Runtime jvm = Runtime.getRuntime();
    if (++entries % ENTRIES_BETWEEN_LOOKS == 0 && survivors() > NEARLY_FULL * jvm.maxMemory()) {
      // A partial collection leaves garbage behind.
      System.gc();
      if (jvm.totalMemory() - jvm.freeMemory() > NEARLY_FULL * jvm.maxMemory()) {
        throw source.error(entry.line(), Source.outOfMemory());
      }
    }
  }

  private static long survivors() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(MemoryPoolMXBean::getCollectionUsage)
        .filter(Objects::nonNull)
        .mapToLong(MemoryUsage::getUsed)
        .sum();
  }
}
