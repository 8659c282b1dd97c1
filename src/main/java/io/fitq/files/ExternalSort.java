package io.fitq.files;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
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

  private record Head(Placed entry, Iterator<Placed> rest) {}

  /** A class of its own, so that a short log does not pay for loading Jackson. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .build();
  }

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
      merge(runs.size(), placed -> action.accept(placed.entry()));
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
      try (SequenceWriter out = Json.MAPPER.writer().writeValues(Channels.newOutputStream(file))) {
        merge(lastRuns, entry -> write(out, entry));
      } finally {
        runs.add(new Run(file, level));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Takes what is held and the last few runs. */
  private void merge(int lastRuns, Consumer<Placed> action) {
    if (order == null) {
      long direction = newestFirst.getAsBoolean() ? -1 : 1;
      order =
          Comparator.comparingLong(Placed::time).thenComparingLong(one -> direction * one.place());
    }
    held.sort(order);
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::entry, order));
    List<Run> merged = runs.subList(runs.size() - lastRuns, runs.size());
    advance(held.iterator(), heads);
    merged.forEach(run -> advance(read(run), heads));
    for (Head next = heads.poll(); next != null; next = heads.poll()) {
      action.accept(next.entry());
      advance(next.rest(), heads);
    }
    close(merged);
    held.clear();
    weight = 0;
  }

  private static void advance(Iterator<Placed> entries, PriorityQueue<Head> heads) {
    if (entries.hasNext()) {
      heads.add(new Head(entries.next(), entries));
    }
  }

  private static void write(SequenceWriter out, Placed entry) {
    try {
      out.write(entry);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static MappingIterator<Placed> read(Run run) {
    try {
      return Json.MAPPER
          .readerFor(Placed.class)
          .readValues(Channels.newInputStream(run.file().position(0)));
    } catch (IOException e) {
      throw failure(e);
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
