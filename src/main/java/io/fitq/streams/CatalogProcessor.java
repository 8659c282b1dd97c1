package io.fitq.streams;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.Deliveries;
import io.fitq.model.FeatureNames;
import io.fitq.selection.ListedItem;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.KeyFormat;
import io.fitq.wire.KeyShape;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the items topic. Streams runs the whole topic through it at each start, too. */
final class CatalogProcessor extends ContextualProcessor<byte[], byte[], Void, Void> {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogProcessor.class);

  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final Shared shared;
  private final Set<String> logged = new HashSet<>();
  private long loggedSince = System.nanoTime();
  private boolean closing;

  CatalogProcessor(Shared shared) {
    this.shared = shared;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (closing) {
      return;
    }
    ItemKey key = ItemKey.of(record.key());
    if (key == null) {
      skip("its key is not trait/itemId in UTF-8");
      return;
    }
    KeyFormat shape = KeyShape.of(record.key(), Delivery.NONE);
    if ((shape == KeyFormat.JSON || shape == KeyFormat.STRUCT)
        && !shared.traits().byName().containsKey(key.trait())) {
      skip("its key is JSON or a Connect struct; send trait/itemId as plain text, without quotes");
      return;
    }
    try {
      apply(key, record);

    } catch (UnreadableException e) {
      skip("on trait " + key.trait() + ", " + e.refusal().message());
    } catch (FeatureNames.TooMany e) {
      skip("on trait " + key.trait() + ", " + e.getMessage());
    } catch (RegistryWait.Abandoned e) {
      // The next start reads this record again. Until then, no marker may pass over the gap.
      closing = true;
    }
  }

  private void apply(ItemKey key, Record<byte[], byte[]> record) {
    String trait = key.trait();
    String id = key.id();
    byte[] value = record.value();
    boolean imported = record.headers().lastHeader(CatalogPublisher.IMPORT_HEADER) != null;
    Delivery delivery =
        Deliveries.of(shared.connection().topics().name(RecordType.ITEM), record.headers());
    RecordReader reader = shared.connection().reader();
    if (!id.isEmpty()) {
      ListedItem row =
          value == null
              ? null
              : shared
                  .registryWait()
                  .until(
                      () ->
                          shared.catalogs().learns(trait)
                              ? reader.row(id, value, delivery)
                              : ListedItem.of(reader.item(id, value, delivery)));
      shared.catalogs().edit(key, row, imported);

    } else if (value == null) {
      shared.catalogs().withdraw(trait);
    } else if (shared.registryWait().until(() -> reader.isMarker(value, delivery))) {
      for (int refused = shared.catalogs().endImport(trait); refused > 0; refused--) {
        skip(
            "on trait "
                + trait
                + ", a row of the import that ends here, since "
                + FeatureNames.REFUSAL);
      }
    } else {
      skip("a key with no item id needs endOfImport to be true");
    }
  }

  private void skip(String cause) {
    if (System.nanoTime() - loggedSince > BETWEEN_WARNINGS.toNanos()) {
      logged.clear();
      loggedSince = System.nanoTime();
    }
    if (logged.add(cause)) {
      LOG.warn(
          "Skipped the catalog record at offset {}: {}. Others with this cause are not logged for a minute",
          context().recordMetadata().map(RecordMetadata::offset).orElse(-1L),
          cause);
    }
    shared.observer().skippedItem();
  }
}
