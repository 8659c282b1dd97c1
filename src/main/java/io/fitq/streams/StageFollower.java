package io.fitq.streams;

import io.fitq.cluster.Deliveries;
import io.fitq.wire.ItemKey;
import io.fitq.wire.UnreadableException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows what a second stage publishes. Streams runs the whole topic through it at each start. */
final class StageFollower extends ContextualProcessor<byte[], byte[], Void, Void> {
  private static final Logger LOG = LoggerFactory.getLogger(StageFollower.class);

  private final Stage<?, ?> stage;
  private final String topic;
  private final Shared shared;

  StageFollower(Stage<?, ?> stage, String topic, Shared shared) {
    this.stage = stage;
    this.topic = topic;
    this.shared = shared;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    follow(record);
    context()
        .recordMetadata()
        .ifPresent(
            at ->
                shared.followed().put(new TopicPartition(topic, at.partition()), at.offset() + 1));
  }

  private void follow(Record<byte[], byte[]> record) {
    ItemKey key = ItemKey.of(record.key());
    if (key == null) {
      return;
    }
    try {
      stage.follow(key, record.value(), Deliveries.of(topic, record.headers()));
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
}
