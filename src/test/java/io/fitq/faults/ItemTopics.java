package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.items.ItemTally;
import io.fitq.state.ItemLayout;
import io.fitq.state.StageStore;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** Reads the three topics of the item stage. */
final class ItemTopics {
  static final String STORE = "fitq-learnt-items";

  static final String NEWS = "fitq-fitq-item-news-repartition";
  static final String CHANGELOG = "fitq-" + STORE + "-changelog";

  private final Connection connection;
  private final Committed topics;
  private final ItemChecks checks;

  ItemTopics(Connection connection, Committed topics, ItemChecks checks) {
    this.topics = topics;
    this.connection = connection;
    this.checks = checks;
  }

  void readAll() {
    // Read first, so that nothing is published that the news does not yet hold.
    List<Runnable> published = new ArrayList<>();
    read(
        connection.topics().name(RecordType.ITEM_ESTIMATE),
        (id, value) ->
            published.add(
                () ->
                    checks.published(
                        id,
                        value == null
                            ? null
                            : connection.reader().learntItem(value, Delivery.NONE))));
    read(NEWS, (id, value) -> checks.news(ItemLayout.INSTANCE.decode(id, value)));
    published.forEach(Runnable::run);
    Map<String, byte[]> stored = new HashMap<>();
    read(CHANGELOG, stored::put);
    stored.forEach((id, value) -> checks.stored(id, tally(value)));
  }

  private void read(String topic, BiConsumer<String, byte[]> action) {
    topics.read(
        topic,
        record -> {
          checks.requireNoUserIn(record);
          ItemKey key = ItemKey.of(record.key());
          // Other keys only keep a topic compacting.
          if (key != null) {
            action.accept(key.id(), record.value());
          }
        });
  }

  /** Only the store decodes its values, so it gets a backing that holds this one. */
  @SuppressWarnings("unchecked")
  private static ItemTally tally(byte[] value) {
    Object backing =
        Proxy.newProxyInstance(
            ItemTopics.class.getClassLoader(),
            new Class<?>[] {KeyValueStore.class},
            (self, method, arguments) -> value);
    StageStore.Kept<ItemTally> kept =
        new StageStore<>((KeyValueStore<Bytes, byte[]>) backing, ItemLayout.INSTANCE, key -> {})
            .load(Bytes.wrap(new byte[0]));
    return kept == null ? null : kept.state();
  }
}
