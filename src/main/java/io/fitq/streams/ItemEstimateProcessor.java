package io.fitq.streams;

import io.fitq.cluster.Envelopes;
import io.fitq.items.LearntItem;
import io.fitq.wire.Envelope;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import io.fitq.wire.UnreadableException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows what the item stages publish. Streams runs the whole topic through it at each start. */
final class ItemEstimateProcessor extends ContextualProcessor<byte[], byte[], Void, Void> {
  private static final Logger LOG = LoggerFactory.getLogger(ItemEstimateProcessor.class);

  private final Shared shared;
  private final String topic;

  ItemEstimateProcessor(Shared shared) {
    this.shared = shared;
    this.topic = shared.connection().topics().name(RecordType.ITEM_ESTIMATE);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    ItemKey key = ItemKey.of(record.key());
    if (key == null || !shared.catalogs().learns(key.trait())) {
      return;
    }
    try {
      LearntItem item = read(record);
      shared.observer().learnt(shared.catalogs().learn(key, item), item);
    } catch (UnreadableException e) {
      LOG.warn(
          "Skipped the record of {} at offset {}, which fitq did not write: {}",
          topic,
          context().recordMetadata().map(RecordMetadata::offset).orElse(-1L),
          e.refusal().message());
      shared.observer().skippedItem();
    } catch (RegistryWait.Abandoned e) {
      LOG.debug("closing; the next start reads this record again");
    }
  }

  private @Nullable LearntItem read(Record<byte[], byte[]> record) {
    byte[] value = record.value();
    Envelope envelope = Envelopes.of(topic, record.headers());
    RecordReader reader = shared.connection().reader();
    return value == null
        ? null
        : shared.registryWait().until(() -> reader.learntItem(value, envelope));
  }
}
