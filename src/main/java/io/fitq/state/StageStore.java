package io.fitq.state;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition of a second stage, with each state under {@code trait/key} in UTF-8. It belongs to
 * one stream thread, and must be made anew after an aborted transaction.
 */
public final class StageStore<S> {
  /**
   * A key's value.
   *
   * @param lastNews the place of the latest record that changed it
   */
  public record Kept<S>(S state, Place lastNews) {
    byte[] write(StageLayout<?, S> layout, ValueWriter out) {
      lastNews.write(out.begin());
      layout.writeState(out, state);
      return out.toBytes();
    }

    static <S> Kept<S> read(StageLayout<?, S> layout, byte[] value) {
      return ValueReader.versioned(
          value,
          in -> {
            Place lastNews = Place.read(in);
            return new Kept<>(layout.readState(in), lastNews);
          });
    }
  }

  /** About a megabyte of heap. */
  private static final int MOST_RECENT = 1024;

  /** What was saved last, so that a popular key is not decoded for each response. */
  private final Map<Bytes, Kept<S>> recent = new HashMap<>();

  private final KeyValueStore<Bytes, byte[]> store;
  private final StageLayout<?, S> layout;
  private final Consumer<Bytes> damaged;
  private final ValueWriter scratch = new ValueWriter(1024);

  /** A damaged value counts as none, and {@code damaged} hears its key. */
  public StageStore(
      KeyValueStore<Bytes, byte[]> store, StageLayout<?, S> layout, Consumer<Bytes> damaged) {
    this.layout = layout;
    this.store = store;
    this.damaged = damaged;
  }

  public @Nullable Kept<S> load(Bytes key) {
    Kept<S> known = recent.get(key);
    byte[] value = known == null ? store.get(key) : null;
    return value == null ? known : decode(key, value);
  }

  /** Saves a state, or removes it if {@code kept} is null. */
  public void save(Bytes key, @Nullable Kept<S> kept) {
    store.put(key, kept == null ? null : kept.write(layout, scratch));
    if (recent.size() == MOST_RECENT) {
      recent.clear();
    }
    recent.compute(key, (same, old) -> kept);
  }

  /** Visits the states in the order of their keys, from this one on, while the visitor says so. */
  public void scan(@Nullable Bytes from, BiPredicate<Bytes, Kept<S>> visitor) {
    try (KeyValueIterator<Bytes, byte[]> all =
        from == null ? store.all() : store.range(from, null)) {
      boolean more = true;
      while (more && all.hasNext()) {
        KeyValue<Bytes, byte[]> entry = all.next();
        Kept<S> kept = decode(entry.key, entry.value);
        more = kept == null || visitor.test(entry.key, kept);
      }
    }
  }

  private @Nullable Kept<S> decode(Bytes key, byte[] value) {
    try {
      return Kept.read(layout, value);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      damaged.accept(key);
      return null;
    }
  }
}
