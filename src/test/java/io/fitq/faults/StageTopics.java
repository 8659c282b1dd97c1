package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.items.LearntItem;
import io.fitq.state.ItemLayout;
import io.fitq.state.StageLayout;
import io.fitq.state.StageStore;
import io.fitq.state.TagLayout;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** Reads the three topics of the items' stage and of the tags', and hands them to their checks. */
final class StageTopics {
  static final String STORE = "fitq-learnt-items";
  static final String NEWS = "fitq-fitq-item-news-repartition";
  static final String CHANGELOG = "fitq-" + STORE + "-changelog";

  static final String TAG_STORE = "fitq-learnt-tags";
  static final String TAG_NEWS = "fitq-fitq-tag-news-repartition";
  static final String TAG_CHANGELOG = "fitq-" + TAG_STORE + "-changelog";

  private final Connection connection;
  private final Committed topics;
  private final Map<Trait, ItemChecks> items = new EnumMap<>(Trait.class);
  private final TagChecks tags = new TagChecks();
  private final List<String> leaks = new ArrayList<>();

  StageTopics(Connection connection, Committed topics) {
    this.topics = topics;
    this.connection = connection;
  }

  ItemChecks items(Trait trait) {
    return items.computeIfAbsent(trait, ItemChecks::new);
  }

  long ofAllItems(ToLongFunction<ItemChecks> count) {
    return items.values().stream().mapToLong(count).sum();
  }

  long tagUpdates() {
    return tags.updates();
  }

  List<String> violations() {
    List<String> all = new ArrayList<>(leaks);
    items.values().forEach(checks -> all.addAll(checks.violations()));
    all.addAll(tags.violations());
    return all;
  }

  List<String> unsettled() {
    List<String> all = new ArrayList<>(tags.unsettled());
    items.values().forEach(checks -> all.addAll(checks.unsettled()));
    return all;
  }

  void readAll() {
    // Read first, so that nothing is published that the news does not yet hold.
    List<Runnable> published = new ArrayList<>();
    read(
        connection.topics().name(RecordType.ITEM_ESTIMATE),
        (key, value) -> published.add(() -> items(key).published(key.id(), learnt(value))));
    read(
        connection.topics().name("tag-estimates"),
        (key, value) ->
            published.add(
                () -> tags.published(key.toString(), TagLayout.INSTANCE.followed(value))));
    read(NEWS, (key, value) -> items(key).news(ItemLayout.INSTANCE.decode(key.id(), value)));
    read(
        TAG_NEWS,
        (key, value) -> tags.news(key.toString(), TagLayout.INSTANCE.decode(key.id(), value)));
    published.forEach(Runnable::run);
    stored(CHANGELOG, ItemLayout.INSTANCE, (key, tally) -> items(key).stored(key.id(), tally));
    stored(TAG_CHANGELOG, TagLayout.INSTANCE, (key, group) -> tags.stored(key.toString(), group));
  }

  private ItemChecks items(ItemKey key) {
    return items(Trait.named(key.trait()));
  }

  private LearntItem learnt(byte[] value) {
    return value == null ? null : connection.reader().learntItem(value, Delivery.NONE);
  }

  private <S> void stored(
      String changelog, StageLayout<?, S> layout, BiConsumer<ItemKey, S> action) {
    Map<ItemKey, byte[]> latest = new HashMap<>();
    read(changelog, latest::put);
    // Only a store decodes its values.
    KeyValueStore<Bytes, byte[]> backing = Stores.inMemoryKeyValueStore(changelog).get();
    StageStore<S> store = new StageStore<>(backing, layout, damaged -> {});
    latest.forEach(
        (key, value) -> {
          backing.put(Bytes.wrap(key.bytes()), value);
          StageStore.Kept<S> kept = store.load(Bytes.wrap(key.bytes()));
          action.accept(key, kept == null ? null : kept.state());
        });
  }

  private void read(String topic, BiConsumer<ItemKey, byte[]> action) {
    topics.read(
        topic,
        record -> {
          if (namesAUser(record)) {
            leaks.add("a user id in " + topic);
          }
          ItemKey key = ItemKey.of(record.key());
          // Other keys only keep a topic compacting.
          if (key != null) {
            action.accept(key, record.value());
          }
        });
  }

  private static boolean namesAUser(ConsumerRecord<byte[], byte[]> record) {
    boolean found =
        holds(record.key(), Person.ID_PREFIX) || holds(record.value(), Person.ID_PREFIX);
    for (Header header : record.headers()) {
      found |= header.key().contains(Person.ID_PREFIX) || holds(header.value(), Person.ID_PREFIX);
    }
    return found;
  }

  /** Says whether these bytes, which may be null, hold this text. */
  static boolean holds(byte[] bytes, String text) {
    return bytes != null && new String(bytes, StandardCharsets.ISO_8859_1).contains(text);
  }
}
