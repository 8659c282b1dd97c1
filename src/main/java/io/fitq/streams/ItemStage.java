package io.fitq.streams;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.session.Settings;
import io.fitq.state.ItemLayout;
import io.fitq.state.StageLayout;
import io.fitq.step.ItemListener;
import io.fitq.step.Lesson;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stage that learns the items' curves. */
record ItemStage(Shared shared) implements Stage<ItemNews, ItemTally> {
  static final Names NAMES = new Names(ItemNews.STAGE, "fitq-learnt-items", "item-estimates");

  private static final Logger LOG = LoggerFactory.getLogger(ItemStage.class);

  @Override
  public Names names() {
    return NAMES;
  }

  @Override
  public StageLayout<ItemNews, ItemTally> layout() {
    return ItemLayout.INSTANCE;
  }

  @Override
  public boolean serves(Settings trait) {
    return trait.learnsItems();
  }

  @Override
  public List<Lesson.Listener> listeners(String trait) {
    return ItemListener.listeners(shared.catalogs().live(trait));
  }

  @Override
  public @Nullable ItemTally step(ItemKey key, @Nullable ItemTally before, ItemNews news) {
    ItemTally after = ItemTally.step(before, news, shared.catalogs().rules(key.trait()));
    if (runsBackwards(after) && !runsBackwards(before)) {
      LOG.warn(
          "An item runs backwards: higher users say yes to it less often. Check its key: {}",
          StageProcessor.quoted(key.bytes()));
    }
    return after;
  }

  @Override
  public byte[] publish(ItemKey key, ItemTally tally) {
    return shared.connection().writer().write(key, tally);
  }

  @Override
  public void follow(ItemKey key, byte @Nullable [] published, Delivery delivery) {
    if (shared.catalogs().learns(key.trait())) {
      RecordReader reader = shared.connection().reader();
      LearntItem item =
          published == null
              ? null
              : shared.registryWait().until(() -> reader.learntItem(published, delivery));
      shared.observer().learnt(shared.catalogs().learn(key, item), item);
    }
  }

  @Override
  public void prepare() {
    RegistryWait.prepare(shared.connection(), RecordType.ITEM_ESTIMATE);
  }

  @Override
  public Urgency urgency(ItemNews news, ItemTally after) {
    if (news instanceof ItemNews.SecondLook) {
      return Urgency.WITH_THE_NEXT_CHANGE;
    }
    return news instanceof ItemNews.Counted && after.isFreshlyFitted()
        ? Urgency.AT_ONCE
        : Urgency.SOON;
  }

  @Override
  public boolean isPublished(ItemKey key, ItemTally tally) {
    LiveItems items = shared.catalogs().live(key.trait());
    LiveItem seen = items == null ? null : items.find(key.id());
    return seen == null
        || (seen.answers() == tally.learnt().answers()
            && seen.appeal().skips() == tally.learnt().appeal().skips());
  }

  @Override
  public Room<ItemNews, ItemTally> room(int partitions) {
    return new ItemLimit(shared, partitions);
  }

  private static boolean runsBackwards(@Nullable ItemTally tally) {
    return tally != null && tally.learnt().backwards();
  }
}
