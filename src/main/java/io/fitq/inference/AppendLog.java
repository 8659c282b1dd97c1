package io.fitq.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list that grows at its end in constant time. Its older entries may lie in storage,
 * where they stay until someone asks for {@link #all()}.
 */
public final class AppendLog<T> {
  private record Link<T>(T entry, @Nullable Link<T> previous) {}

  private final Supplier<List<T>> archive;
  private final @Nullable Link<T> newest;
  private final int size;
  private @Nullable List<T> loaded;

  private AppendLog(Supplier<List<T>> archive, @Nullable Link<T> newest, int size) {
    this.archive = archive;
    this.newest = newest;
    this.size = size;
  }

  public static <T> AppendLog<T> empty() {
    return archived(0, List::of);
  }

  /** Returns a log of {@code size} entries, which {@code archive} reads when they are needed. */
  public static <T> AppendLog<T> archived(int size, Supplier<List<T>> archive) {
    return new AppendLog<>(archive, null, size);
  }

  public AppendLog<T> plus(T entry) {
    return new AppendLog<>(archive, new Link<>(entry, newest), size + 1);
  }

  /**
   * Returns this log with only so many of its latest entries. Its size still counts them all. What
   * it has not archived must have been stored already.
   */
  public AppendLog<T> keepingLast(int count) {
    List<T> kept = List.copyOf(last(count));
    return archived(size, () -> kept);
  }

  public int size() {
    return size;
  }

  /** Returns the entries that are not in the archive, oldest first. */
  public List<T> unarchived() {
    List<T> entries = new ArrayList<>();
    for (Link<T> link = newest; link != null; link = link.previous()) {
      entries.add(link.entry());
    }
    Collections.reverse(entries);
    return entries;
  }

  /** Returns up to so many of the latest entries, oldest first. It reads the archive. */
  public List<T> last(int count) {
    List<T> entries = all();
    return entries.subList(Math.max(0, entries.size() - count), entries.size());
  }

  /** Returns every entry, oldest first. Callers must not change the list. */
  public List<T> all() {
    if (loaded == null) {
      List<T> entries = new ArrayList<>(archive.get());
      entries.addAll(unarchived());
      loaded = entries;
    }
    return loaded;
  }
}
