package io.fitq.faults;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Kafka's acknowledgements of the crowd's events. Any thread may add one. */
final class Receipts {
  /** Of the receipts within so many milliseconds, only the last is kept. */
  private static final long GRAIN = 50;

  private final Map<Integer, TreeMap<Long, Long>> timeByOffset = new HashMap<>();
  private long count;

  synchronized void add(int partition, long offset, long time) {
    count++;
    TreeMap<Long, Long> times = of(partition);
    if (!times.isEmpty() && times.lastEntry().getValue() / GRAIN == time / GRAIN) {
      times.pollLastEntry();
    }
    times.put(offset, time);
  }

  synchronized long count() {
    return count;
  }

  /**
   * Returns by when an event could be read. The leader's stamp may be seconds earlier, since the
   * event stays hidden for as long as the other replicas cannot copy it.
   */
  synchronized long readableAt(int partition, long offset, long stamp) {
    Map.Entry<Long, Long> receipt = of(partition).ceilingEntry(offset);
    return receipt == null ? stamp : receipt.getValue();
  }

  private TreeMap<Long, Long> of(int partition) {
    return timeByOffset.computeIfAbsent(partition, key -> new TreeMap<>());
  }
}
