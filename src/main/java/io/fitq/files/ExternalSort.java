package io.fitq.files;

import io.fitq.step.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * An external merge sort of a log's entries by time: what does not fit in memory waits in temporary
 * files.
 */
final class ExternalSort implements AutoCloseable {
  /** About 16 MB, counting one for an entry and one for each id in its lists. */
  static final int MOST_HELD = 40_000;

  /** So many files of one level are merged into one of the next, which bounds the open files. */
  private static final int FAN_IN = 64;

  private record Placed(long place, LogEntry entry) {
    long time() {
      return Objects.requireNonNull(entry.event().answeredAt());
    }
  }

  private record Run(FileChannel file, int level) {}

  /** The entries of a run, or of memory, that are not merged yet. It gives null at its end. */
  private interface Rest {
    @Nullable Placed next() throws IOException;
  }

  private interface Sink {
    void accept(Placed placed) throws IOException;
  }

  private record Head(Placed entry, Rest rest) {}

  private final BooleanSupplier newestFirst;
  private final int mostHeld;
  private final List<Placed> held = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private @Nullable Comparator<Placed> order;
  private int weight;
  private long added;

  /**
   * Entries of one time keep their order, reversed if newest first. That is asked once, and late.
   */
  ExternalSort(BooleanSupplier newestFirst, int mostHeld) {
    this.newestFirst = newestFirst;
    this.mostHeld = mostHeld;
  }

  void add(LogEntry entry) {
    held.add(new Placed(added++, entry));
    Event event = entry.event();
    weight += 1 + size(event.candidates()) + size(event.exclude()) + size(event.tags().tags());
    if (weight >= mostHeld) {
      spill(0, 0);
      while (runs.size() >= FAN_IN && runs.get(runs.size() - FAN_IN).level() == topLevel()) {
        spill(FAN_IN, topLevel() + 1);
      }
    }
  }

  /** Hands over all the entries in order, and forgets them. */
  void drain(Consumer<LogEntry> action) {
    if (!held.isEmpty() || !runs.isEmpty()) {
      try {
        merge(runs.size(), placed -> action.accept(placed.entry()));
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  @Override
  public void close() {
    close(runs);
  }

  private int topLevel() {
    return runs.get(runs.size() - 1).level();
  }

  private void spill(int lastRuns, int level) {
    try {
      FileChannel file =
          FileChannel.open(
              Files.createTempFile("fitq-sort-", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      try {
        Encoder out = EncoderFactory.get().binaryEncoder(Channels.newOutputStream(file), null);
        merge(
            lastRuns,
            placed -> {
              out.writeLong(placed.place());
              EntryCodec.write(placed.entry(), out);
            });
        out.flush();
      } finally {
        runs.add(new Run(file, level));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Takes what is held and the last few runs. */
  private void merge(int lastRuns, Sink action) throws IOException {
    if (order == null) {
      long direction = newestFirst.getAsBoolean() ? -1 : 1;
      order =
          Comparator.comparingLong(Placed::time).thenComparingLong(one -> direction * one.place());
    }
    held.sort(order);
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::entry, order));
    List<Run> merged = runs.subList(runs.size() - lastRuns, runs.size());
    Iterator<Placed> inMemory = held.iterator();
    advance(() -> inMemory.hasNext() ? inMemory.next() : null, heads);
    for (Run run : merged) {
      BinaryDecoder in =
          DecoderFactory.get().binaryDecoder(Channels.newInputStream(run.file().position(0)), null);
      advance(() -> in.isEnd() ? null : new Placed(in.readLong(), EntryCodec.read(in)), heads);
    }
    for (Head next = heads.poll(); next != null; next = heads.poll()) {
      action.accept(next.entry());
      advance(next.rest(), heads);
    }
    close(merged);
    held.clear();
    weight = 0;
  }

  private static void advance(Rest rest, PriorityQueue<Head> heads) throws IOException {
    Placed next = rest.next();
    if (next != null) {
      heads.add(new Head(next, rest));
    }
  }

  private static void close(List<Run> done) {
    try {
      for (Run run : done) {
        run.file().close();
      }
      done.clear();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static int size(@Nullable List<String> ids) {
    return ids == null ? 0 : ids.size();
  }

  private static UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot sort the log in a temporary file: " + e, e);
  }
}
