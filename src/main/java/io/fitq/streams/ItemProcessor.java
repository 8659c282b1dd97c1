package io.fitq.streams;

import io.fitq.items.ItemNews;
import io.fitq.items.ItemTally;
import io.fitq.items.LiveItems;
import io.fitq.state.ItemLayout;
import io.fitq.state.ItemStore;
import io.fitq.state.Place;
import io.fitq.state.StoredFormatException;
import io.fitq.wire.ItemKey;
import io.fitq.wire.PlainJson;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the news for one partition's items: read, step, store, publish. A new fit is published at
 * once. A mere new count waits a little, so that a popular item costs few records.
 */
final class ItemProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(ItemProcessor.class);
  private static final Duration ROUND = Duration.ofMillis(250);
  private static final Duration COUNT_DELAY = Duration.ofSeconds(2);

  /** Keeps a round short, so that responses get their turn. */
  private static final int MOST_A_ROUND = 5000;

  private final Shared shared;
  private final int topicId;
  private final int partitions;

  /** The items whose counts are ahead of what is published, and since when; oldest first. */
  private final Map<ItemKey, Long> unpublished = new LinkedHashMap<>();

  private Cancellable rounds = () -> {};

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  private ProcessorContext<byte[], byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private ItemStore store;

  @SuppressWarnings("NullAway.Init")
  private ItemRoom room;

  ItemProcessor(Shared shared, int topicId, int partitions) {
    this.shared = shared;
    this.topicId = topicId;
    this.partitions = partitions;
  }

  /** What is in memory follows from the store, so a crash or a revived task loses none of it. */
  @Override
  public void init(ProcessorContext<byte[], byte[]> processorContext) {
    context = processorContext;
    store = new ItemStore(context.getStateStore(ItemTopology.STORE), this::damaged);
    room = new ItemRoom(shared.traits(), partitions);
    unpublished.clear();
    store.scan(null, this::recall);
    rounds.cancel();
    rounds = context.schedule(ROUND, PunctuationType.WALL_CLOCK_TIME, this::publishCounts);
  }

  @Override
  public void close() {
    rounds.cancel();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    ItemKey key = ItemKey.of(record.key());
    ItemNews news = key == null ? null : read(key, record.value());
    if (key == null || news == null) {
      LOG.warn("Skipped a record for the item stage that fitq did not write");
      shared.observer().skippedItem();
      return;
    }
    Bytes stored = Bytes.wrap(record.key());
    ItemStore.Kept before = store.load(stored);
    RecordMetadata source = context.recordMetadata().orElseThrow();
    Place place = new Place(topicId, source.partition(), source.offset());
    if (before != null && before.lastNews().reaches(place)) {
      // The group's offsets went back.
      return;
    }
    if (news instanceof ItemNews.Deletion) {
      remove(key, before != null);
      return;
    }
    if (before == null && !admits(key, news)) {
      return;
    }
    ItemTally after =
        ItemTally.step(
            before == null ? null : before.tally(), news, shared.catalogs().rules(key.trait()));
    if (after == null) {
      return;
    }
    store.save(stored, new ItemStore.Kept(after, place));
    if (before == null) {
      room.count(key.trait(), 1);
    }
    if (news instanceof ItemNews.Answer) {
      announce(key, after, before != null && before.tally().learnt().backwards());
    }
  }

  private boolean recall(Bytes stored, ItemStore.Kept kept) {
    ItemKey key = ItemKey.of(stored.get());
    if (key != null) {
      room.count(key.trait(), 1);
      LiveItems items = shared.catalogs().live(key.trait());
      if (items != null && items.find(key.id()).answers() != kept.tally().learnt().answers()) {
        unpublished.put(key, 0L);
      }
    }
    return true;
  }

  private static @Nullable ItemNews read(ItemKey key, byte @Nullable [] value) {
    try {
      return value == null ? null : ItemLayout.readNews(key.id(), value);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      return null;
    }
  }

  private boolean admits(ItemKey key, ItemNews news) {
    if (!(news instanceof ItemNews.Answer answer) || answer.listed() || !room.isFull(key.trait())) {
      return true;
    }
    for (ItemKey oneOff : room.oneOffs(store, this::isListed)) {
      remove(oneOff, true);
      shared.observer().overItemLimit();
    }
    if (room.isFull(key.trait())) {
      shared.observer().overItemLimit();
      return false;
    }
    return true;
  }

  private boolean isListed(ItemKey key) {
    LiveItems items = shared.catalogs().live(key.trait());
    // What a trait has learnt is kept for the day that it learns again.
    return items == null || items.find(key.id()).row() != null;
  }

  /** The topic is told in any case, since it may outlive the store. */
  private void remove(ItemKey key, boolean counted) {
    store.save(Bytes.wrap(key.bytes()), null);
    room.count(key.trait(), counted ? -1 : 0);
    unpublished.remove(key);
    context.forward(new Record<>(key.bytes(), null, context.currentSystemTimeMs()));
  }

  private void announce(ItemKey key, ItemTally tally, boolean ranBackwards) {
    if (tally.isFreshlyFitted()) {
      unpublished.remove(key);
      publish(key, tally);
    } else {
      unpublished.putIfAbsent(key, context.currentSystemTimeMs());
    }
    if (tally.learnt().backwards() && !ranBackwards) {
      LOG.warn(
          "An item runs backwards: higher users say yes to it less often. Check its key: {}",
          quoted(key.bytes()));
    }
  }

  private void publishCounts(long now) {
    Iterator<Map.Entry<ItemKey, Long>> oldest = unpublished.entrySet().iterator();
    for (int done = 0; done < MOST_A_ROUND && oldest.hasNext(); done++) {
      Map.Entry<ItemKey, Long> entry = oldest.next();
      if (entry.getValue() + COUNT_DELAY.toMillis() > now) {
        return;
      }
      ItemStore.Kept kept = store.load(Bytes.wrap(entry.getKey().bytes()));
      if (kept != null) {
        publish(entry.getKey(), kept.tally());
      }
      oldest.remove();
    }
  }

  private void publish(ItemKey key, ItemTally tally) {
    byte[] value = shared.connection().writer().write(key, tally);
    context.forward(new Record<>(key.bytes(), value, context.currentSystemTimeMs()));
  }

  private void damaged(Bytes key) {
    LOG.error("A stored item is damaged; its next response starts it anew: {}", quoted(key.get()));
    shared.observer().damagedItem();
  }

  /** As JSON, so that no id can forge a line of the log. */
  private static String quoted(byte[] key) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("item", new String(key, StandardCharsets.UTF_8));
    return PlainJson.of(fields);
  }
}
