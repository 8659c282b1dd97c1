package io.fitq.streams;

import io.fitq.model.News;
import io.fitq.state.Place;
import io.fitq.state.StageStore;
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

/** Applies the news for one partition of a second stage: read, step, store, publish. */
final class StageProcessor<N extends News, S> implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(StageProcessor.class);
  private static final Duration ROUND = Duration.ofMillis(250);
  private static final Duration SOON = Duration.ofSeconds(2);

  /** Keeps a round short, so that responses get their turn. */
  private static final int MOST_A_ROUND = 5000;

  private final Stage<N, S> stage;
  private final Observer observer;
  private final int topicId;
  private final int partitions;

  /** The keys whose states are ahead of what is published, and since when; oldest first. */
  private final Map<ItemKey, Long> unpublished = new LinkedHashMap<>();

  private Cancellable rounds = () -> {};

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  private ProcessorContext<byte[], byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private StageStore<S> store;

  @SuppressWarnings("NullAway.Init")
  private Stage.Room<N, S> room;

  StageProcessor(Stage<N, S> stage, Observer observer, int topicId, int partitions) {
    this.stage = stage;
    this.observer = observer;
    this.topicId = topicId;
    this.partitions = partitions;
  }

  /** What is in memory follows from the store, so a crash or a revived task loses none of it. */
  @Override
  public void init(ProcessorContext<byte[], byte[]> processorContext) {
    context = processorContext;
    store =
        new StageStore<>(
            context.getStateStore(stage.names().store()), stage.layout(), this::damaged);
    room = stage.room(partitions);
    unpublished.clear();
    store.scan(null, this::recall);
    rounds.cancel();
    rounds = context.schedule(ROUND, PunctuationType.WALL_CLOCK_TIME, this::publishOverdue);
  }

  @Override
  public void close() {
    rounds.cancel();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    ItemKey key = ItemKey.of(record.key());
    N news = key == null ? null : read(key, record.value());
    if (key == null || news == null) {
      LOG.warn("Skipped a record of {} that fitq did not write", stage.names().news());
      observer.skippedItem();
      return;
    }
    Bytes stored = Bytes.wrap(record.key());
    StageStore.Kept<S> before = store.load(stored);
    RecordMetadata source = context.recordMetadata().orElseThrow();
    Place place = new Place(topicId, source.partition(), source.offset());
    if (before != null && before.lastNews().reaches(place)) {
      // The group's offsets went back.
      return;
    }
    if (news.deletes()) {
      remove(key, before != null);
      return;
    }
    if (before == null && !room.admits(key, news, store, other -> remove(other, true))) {
      return;
    }
    S after = stage.step(key, before == null ? null : before.state(), news);
    if (after == null) {
      return;
    }
    store.save(stored, new StageStore.Kept<>(after, place));
    if (before == null) {
      room.count(key.trait(), 1);
    }
    switch (stage.urgency(news, after)) {
      case AT_ONCE -> {
        unpublished.remove(key);
        publish(key, after);
      }
      case SOON -> unpublished.putIfAbsent(key, context.currentSystemTimeMs());
      case WITH_THE_NEXT_CHANGE -> {}
    }
  }

  private boolean recall(Bytes stored, StageStore.Kept<S> kept) {
    ItemKey key = ItemKey.of(stored.get());
    if (key != null) {
      room.count(key.trait(), 1);
      if (!stage.isPublished(key, kept.state())) {
        unpublished.put(key, 0L);
      }
    }
    return true;
  }

  private @Nullable N read(ItemKey key, byte @Nullable [] value) {
    try {
      return value == null ? null : stage.layout().decode(key.id(), value);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      return null;
    }
  }

  /** The topic is told in any case, since it may outlive the store. */
  private void remove(ItemKey key, boolean counted) {
    store.save(Bytes.wrap(key.bytes()), null);
    room.count(key.trait(), counted ? -1 : 0);
    unpublished.remove(key);
    context.forward(new Record<>(key.bytes(), null, context.currentSystemTimeMs()));
  }

  private void publishOverdue(long now) {
    Iterator<Map.Entry<ItemKey, Long>> oldest = unpublished.entrySet().iterator();
    for (int done = 0; done < MOST_A_ROUND && oldest.hasNext(); done++) {
      Map.Entry<ItemKey, Long> entry = oldest.next();
      if (entry.getValue() + SOON.toMillis() > now) {
        return;
      }
      StageStore.Kept<S> kept = store.load(Bytes.wrap(entry.getKey().bytes()));
      if (kept != null) {
        publish(entry.getKey(), kept.state());
      }
      oldest.remove();
    }
  }

  private void publish(ItemKey key, S state) {
    byte[] value = stage.publish(key, state);
    context.forward(new Record<>(key.bytes(), value, context.currentSystemTimeMs()));
  }

  private void damaged(Bytes key) {
    LOG.error(
        "A value of {} is damaged; its next response starts it anew: {}",
        stage.names().store(),
        quoted(key.get()));
    observer.damagedItem();
  }

  /** As JSON, so that no id can forge a line of the log. */
  static String quoted(byte[] key) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("item", new String(key, StandardCharsets.UTF_8));
    return PlainJson.of(fields);
  }
}
