package io.fitq.streams;

import io.fitq.items.SharedTastes;
import io.fitq.items.TagNews;
import io.fitq.model.NamedBeliefs;
import io.fitq.session.Settings;
import io.fitq.state.StageLayout;
import io.fitq.state.StageStore;
import io.fitq.state.StoredFormatException;
import io.fitq.state.TagLayout;
import io.fitq.step.Lesson;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stage that learns what everybody thinks of each tag and feature. */
record TagStage(Shared shared) implements Stage<TagNews, NamedBeliefs> {
  static final Names NAMES = new Names(TagNews.STAGE, "fitq-learnt-tags", "tag-estimates");

  private static final Logger LOG = LoggerFactory.getLogger(TagStage.class);

  /** The traits that {@code *} serves count as one, so that made-up names gain little room. */
  private static final int MOST_GROUPS = 64 * SharedTastes.GROUPS;

  @Override
  public Names names() {
    return NAMES;
  }

  @Override
  public StageLayout<TagNews, NamedBeliefs> layout() {
    return TagLayout.INSTANCE;
  }

  @Override
  public boolean serves(Settings trait) {
    return trait.learnsItems() && trait.hasTastes();
  }

  /** The items' listener tells the tags too, from the same reading of a response. */
  @Override
  public List<Lesson.Listener> listeners(String trait) {
    return List.of();
  }

  @Override
  public NamedBeliefs step(ItemKey key, @Nullable NamedBeliefs before, TagNews news) {
    return news.applied(before == null ? NamedBeliefs.NONE : before);
  }

  @Override
  public byte[] publish(ItemKey key, NamedBeliefs state) {
    return TagLayout.INSTANCE.published(state);
  }

  @Override
  public void follow(ItemKey key, byte @Nullable [] published, Delivery delivery) {
    try {
      shared
          .catalogs()
          .learnTags(
              key.trait(),
              TagLayout.group(key.id()),
              published == null ? NamedBeliefs.NONE : TagLayout.INSTANCE.followed(published));
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      LOG.warn("Skipped a record of {} that fitq did not write", NAMES.published());
      shared.observer().skippedItem();
    }
  }

  @Override
  public Room<TagNews, NamedBeliefs> room(int partitions) {
    IdentityHashMap<Settings, Integer> counts = new IdentityHashMap<>();
    return new Room<>() {
      @Override
      public void count(String trait, int change) {
        counts.merge(shared.traits().find(trait), change, Integer::sum);
      }

      @Override
      public boolean admits(
          ItemKey key, TagNews news, StageStore<NamedBeliefs> store, Consumer<ItemKey> evict) {
        return counts.getOrDefault(shared.traits().find(key.trait()), 0) < MOST_GROUPS;
      }
    };
  }
}
