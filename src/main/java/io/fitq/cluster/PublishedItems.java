package io.fitq.cluster;

import io.fitq.items.LearntItem;
import io.fitq.selection.ListedItem;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Reads what the topics hold of one trait's items. It needs no running service. */
public record PublishedItems(Connection connection, String trait) {
  private interface Reader<T> {
    T read(String id, byte[] value, Delivery delivery);
  }

  /** Returns the catalog's rows by their ids. */
  public Map<String, ListedItem> rows() {
    return latest(RecordType.ITEM, connection.reader()::row);
  }

  /** Likewise, but returns none if the topic has yet to be created. */
  public Map<String, ListedItem> rowsIfAny() {
    return connection.isVisible(connection.topics().name(RecordType.ITEM)) ? rows() : Map.of();
  }

  /** Returns what was learnt, by the items' ids. */
  public Map<String, LearntItem> learnt() {
    return connection.describe(connection.topics().name(RecordType.ITEM_ESTIMATE)).isPresent()
        ? latest(
            RecordType.ITEM_ESTIMATE,
            (id, value, delivery) -> connection.reader().learntItem(value, delivery))
        : Map.of();
  }

  /** Says whether a service has ever learnt items here. A caller that may not ask gets a no. */
  public boolean isAnyLearnt() {
    return connection.isVisible(connection.topics().name(RecordType.ITEM_ESTIMATE));
  }

  /** Returns the ids in the catalog's topic, even those of invalid records. */
  Set<String> listedIds() {
    return latest(RecordType.ITEM, (id, value, delivery) -> true).keySet();
  }

  private <T> Map<String, T> latest(RecordType type, Reader<T> reader) {
    Map<String, T> byId = new HashMap<>();
    TopicReader.readAll(
        connection,
        connection.topics().name(type),
        record -> {
          ItemKey key = ItemKey.of(record.key());
          if (key == null || !key.trait().equals(trait) || key.id().isEmpty()) {
            return;
          }
          try {
            byId.compute(
                key.id(),
                (id, old) ->
                    record.value() == null
                        ? null
                        : reader.read(
                            id, record.value(), Deliveries.of(record.topic(), record.headers())));
          } catch (UnreadableException e) {
            // The service skips such a record too, and logs why.
          }
        });
    return byId;
  }
}
