package io.fitq.cluster;

import io.fitq.model.FeatureNames;
import io.fitq.selection.ListedItem;
import io.fitq.session.Limits;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Imports a trait's catalog, in one transaction that ends with the marker. */
public final class CatalogPublisher {
  /** Marks a record as part of an import: it takes effect with the marker, not at once. */
  public static final String IMPORT_HEADER = "fitq.import";

  private final Connection connection;
  private final String trait;
  private final String topic;

  public CatalogPublisher(Connection connection, String trait) {
    this.connection = connection;
    this.trait = trait;
    this.topic = connection.topics().name(RecordType.ITEM);
  }

  /**
   * Publishes these items, and returns how many it has deleted.
   *
   * @param deletes is given the ids of the trait's other items, if it has any, and says whether to
   *     delete them. If it throws, nothing changes.
   */
  public int publish(Collection<ListedItem> items, Predicate<Set<String>> deletes) {
    connection.ensureTopics(List.of(RecordType.ITEM));
    connection.writer().prepare(RecordType.ITEM);
    // One id for a trait: a later import fences an earlier one instead of mingling with it.
    String transaction = connection.topics().prefix() + "-import-" + trait;
    Cluster cluster = connection.cluster();
    try (Producer<byte[], byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transaction))) {
      return cluster.explained(() -> publish(producer, items, deletes));
    }
  }

  private int publish(
      Producer<byte[], byte[]> producer,
      Collection<ListedItem> items,
      Predicate<Set<String>> deletes) {
    producer.initTransactions();
    Set<String> stale = new PublishedItems(connection, trait).listedIds();
    items.forEach(item -> stale.remove(item.id()));
    if (!stale.isEmpty() && !deletes.test(stale)) {
      checkMerge(items);
      stale.clear();
    }
    producer.beginTransaction();
    for (ListedItem item : items) {
      byte[] value = connection.writer().write(item);
      if (value.length > Limits.RECORD_BYTES) {
        throw new ClusterException(
            "nothing was imported, since item %s takes more than %d bytes; shorten the names of its tags and features"
                .formatted(item.id(), Limits.RECORD_BYTES));
      }
      send(producer, item.id(), value);
    }
    stale.forEach(id -> send(producer, id, null));
    send(producer, "", connection.writer().writeMarker());
    producer.commitTransaction();
    return stale.size();
  }

  private void checkMerge(Collection<ListedItem> items) {
    Map<String, ListedItem> merged = new HashMap<>(new PublishedItems(connection, trait).rows());
    items.forEach(item -> merged.put(item.id(), item));
    FeatureNames names = new FeatureNames();
    try {
      merged.values().forEach(row -> names.add(row.description()));
    } catch (FeatureNames.TooMany e) {
      throw new ClusterException(
          "nothing was imported, since " + e.getMessage() + " once they are merged");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
  private void send(Producer<byte[], byte[]> producer, String itemId, byte @Nullable [] value) {
    byte[] key = new ItemKey(trait, itemId).bytes();
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, key, value);
    record.headers().add(IMPORT_HEADER, new byte[0]);
    producer.send(record);
  }
}
