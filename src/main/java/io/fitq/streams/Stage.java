package io.fitq.streams;

import io.fitq.model.News;
import io.fitq.session.Settings;
import io.fitq.state.StageLayout;
import io.fitq.state.StageStore;
import io.fitq.step.Lesson;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A second stage: state that many users' responses build up, keyed by something other than the
 * user. Each piece of news is applied exactly once on its key's partition, and what the stage
 * publishes reaches every instance. There is one object in each instance, which threads share.
 *
 * @param <N> its news
 * @param <S> the state of one key
 */
interface Stage<N extends News, S> {
  /**
   * The names are part of the stored state: keep them.
   *
   * @param news that of the repartition topic, and what {@link News#stage} returns
   * @param published that of the compacted topic, after the service's prefix and a dot
   */
  record Names(String news, String store, String published) {
    String newsTopic(String applicationId) {
      return applicationId + "-" + news + "-repartition";
    }
  }

  /** When a changed state is published. */
  enum Urgency {
    AT_ONCE,
    /** Within seconds, so that a popular key costs few records. */
    SOON,
    WITH_THE_NEXT_CHANGE
  }

  /** Bounds the keys of one partition. */
  interface Room<N, S> {
    /** Hears that a trait has gained or lost keys. */
    default void count(String trait, int change) {}

    /** Says whether a new key may be stored. It may evict others to make room. */
    boolean admits(ItemKey key, N news, StageStore<S> store, Consumer<ItemKey> evict);
  }

  Names names();

  StageLayout<N, S> layout();

  /** Says whether a trait needs it. A stage that none needs has no topics and no tasks. */
  boolean serves(Settings trait);

  /** Returns what turns the responses on a trait into news; none if it does not serve the trait. */
  List<Lesson.Listener> listeners(String trait);

  /** Returns a key's state after some news, or null if there is none. */
  @Nullable S step(ItemKey key, @Nullable S before, N news);

  /** Returns the record for the compacted topic. */
  byte[] publish(ItemKey key, S state);

  /** Takes up a published record, or a deletion. Each start replays the whole topic. */
  void follow(ItemKey key, byte @Nullable [] published, Delivery delivery);

  /** Registers the schema of what it publishes, before any task starts. */
  default void prepare() {}

  default Urgency urgency(N news, S after) {
    return Urgency.AT_ONCE;
  }

  /** Says whether this instance has followed a state. A crash can lose one that was due soon. */
  default boolean isPublished(ItemKey key, S state) {
    return true;
  }

  default Room<N, S> room(int partitions) {
    return (key, news, store, evict) -> true;
  }
}
