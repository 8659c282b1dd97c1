package io.fitq.service;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Follows how far the stores have been read back from their topics. */
final class Restoration implements StateRestoreListener {
  private record Span(long from, long at, long to) {
    Span reaching(long offset) {
      return new Span(from, Math.min(offset, to), to);
    }
  }

  private final Map<TopicPartition, Span> spans = new HashMap<>();

  @Override
  public synchronized void onRestoreStart(
      TopicPartition partition, String store, long from, long to) {
    if (!isUnderWay()) {
      spans.clear();
    }
    spans.put(partition, new Span(from, from, Math.max(from, to)));
  }

  @Override
  public synchronized void onBatchRestored(
      TopicPartition partition, String store, long last, long count) {
    spans.computeIfPresent(partition, (key, span) -> span.reaching(last + 1));
  }

  @Override
  public synchronized void onRestoreEnd(TopicPartition partition, String store, long count) {
    spans.computeIfPresent(partition, (key, span) -> span.reaching(span.to()));
  }

  @Override
  public synchronized void onRestoreSuspended(TopicPartition partition, String store, long count) {
    spans.remove(partition);
  }

  synchronized boolean isUnderWay() {
    return spans.values().stream().anyMatch(span -> span.at() < span.to());
  }

  /** Goes by offsets, since compaction leaves the number of records unknown. */
  synchronized String progress() {
    long done = spans.values().stream().mapToLong(span -> span.at() - span.from()).sum();
    long all = spans.values().stream().mapToLong(span -> span.to() - span.from()).sum();
    return all == 0
        ? ""
        : String.format(Locale.ROOT, "%d%% read, %,d of %,d offsets", 100 * done / all, done, all);
  }
}
