package io.fitq.inference;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list that grows at its end in constant time, for one thread. Its older entries may
 * lie in storage, where they stay until someone asks for {@link #all()}.
 */
public final class AppendLog<T> {
  private record Link<T>(T entry, @Nullable Link<T> previous) {}

  /** The entries in memory. Successive logs share them, so that each is copied and indexed once. */
  private static final class Loaded<T> {
    private final List<T> entries;
    private final Map<Object, Integer> firstPositions = new HashMap<>();
    private int indexed;

    Loaded(List<T> entries) {
      this.entries = new ArrayList<>(entries);
    }
  }

  private final Supplier<List<T>> archive;
  private final @Nullable Link<T> newest;
  private final int size;
  private @Nullable Loaded<T> loaded;

  /** How many of the loaded entries are this log's. */
  private int length;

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
    AppendLog<T> longer = new AppendLog<>(archive, new Link<>(entry, newest), size + 1);
    if (loaded != null && loaded.entries.size() == length) {
      loaded.entries.add(entry);
      longer.loaded = loaded;
      longer.length = length + 1;
    }
    return longer;
  }

  /** Takes over what an equal log has loaded, and so spares reading the archive. */
  public void reuse(AppendLog<T> equal) {
    loaded = equal.loaded;
    length = equal.length;
  }

  /** Returns the first entry that has this key. All calls must pass the same kind of key. */
  public @Nullable T find(Function<T, Object> key, Object wanted) {
    Loaded<T> all = load();
    for (; all.indexed < length; all.indexed++) {
      all.firstPositions.putIfAbsent(key.apply(all.entries.get(all.indexed)), all.indexed);
    }
    int position = all.firstPositions.getOrDefault(wanted, length);
    return position < length ? all.entries.get(position) : null;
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

  /** Returns every entry, oldest first. */
  public List<T> all() {
    List<T> entries = load().entries;
    int count = length;
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return entries.get(Objects.checkIndex(index, count));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  private Loaded<T> load() {
    if (loaded == null) {
      Loaded<T> all = new Loaded<>(archive.get());
      all.entries.addAll(unarchived());
      length = all.entries.size();
      loaded = all;
    }
    return loaded;
  }
}
