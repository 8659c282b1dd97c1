package io.fitq.streams.runtime;

import io.fitq.streams.StrictClients;
import io.fitq.streams.runtime.TransactionGuard.Call;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's producer under a {@link TransactionGuard}. It is no proxy, since a supplier that takes
 * its producers from {@link StrictClients} may count on their being Kafka's own.
 */
public final class StrictProducer extends KafkaProducer<byte[], byte[]> {
  private final TransactionGuard guard = new TransactionGuard();

  public StrictProducer(Map<String, Object> config) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public void initTransactions() {
    guard.run(Call.INIT, super::initTransactions);
  }

  @Override
  public void beginTransaction() {
    guard.run(Call.BEGIN, super::beginTransaction);
  }

  @Override
  public List<PartitionInfo> partitionsFor(String topic) {
    return guard.call(Call.PARTITIONS_FOR, () -> super.partitionsFor(topic));
  }

  @Override
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
    return guard.call(Call.SEND, () -> super.send(record, guard.untilFailed(callback)));
  }

  @Override
  public void flush() {
    guard.run(Call.FLUSH, super::flush);
  }

  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    guard.run(Call.SEND_OFFSETS, () -> super.sendOffsetsToTransaction(offsets, group));
  }

  @Override
  public void commitTransaction() {
    guard.run(Call.COMMIT, super::commitTransaction);
  }

  @Override
  public void abortTransaction() {
    guard.run(Call.ABORT, super::abortTransaction);
  }

  @Override
  public void close(Duration timeout) {
    guard.run(Call.CLOSE, () -> super.close(timeout));
  }
}
