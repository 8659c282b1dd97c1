package io.fitq.streams;

import io.fitq.session.Limits;
import io.fitq.wire.KeyReader;
import io.fitq.wire.Origin;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * Brings each event to its user's partition: the one that Java's default partitioner picks. Only
 * events that were written elsewhere, as librdkafka's default does, pay for a trip through a topic.
 * An event whose key is encoded gets its plain key first.
 */
record Routing(String eventsTopic, int topicId, int partitions, Shared shared) {
  static final String DETOUR = "fitq-detour";

  private static final String ORIGIN_HEADER = "fitq.detour";
  private static final String LEAVE = "fitq-leave";
  private static final String ARRIVE = "fitq-arrive";

  static int homeOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  @SuppressWarnings("removal") // It is still the one method that a partitioner must implement.
  KStream<byte[], Arrival> route(KStream<byte[], byte[]> events) {
    PlainKeys keys = new PlainKeys(shared);
    KStream<byte[], Arrival> sorted =
        events.process(() -> new Sorting(keys), Named.as("fitq-sort"));
    KStream<byte[], Arrival> detoured =
        sorted
            .processValues(Leaving::new, Named.as(LEAVE))
            .repartition(
                Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                    .withName(DETOUR)
                    .withStreamPartitioner(Routing::home)
                    .withNumberOfPartitions(partitions))
            .processValues(Returning::new, Named.as("fitq-return"));
    return sorted.merge(detoured, Named.as(ARRIVE));
  }

  /** Left to the producer, the choice would follow whatever partitioner the application sets. */
  static Optional<Set<Integer>> home(String topic, byte[] key, byte[] value, int count) {
    return Optional.of(Set.of(homeOf(key, count)));
  }

  /**
   * Streams gives a record's timestamp to all that is written for it, in the changelog and the
   * detour too. Those topics may refuse a producer's time, and compaction goes by it.
   */
  private static long stamp(ProcessingContext context) {
    return context.currentSystemTimeMs();
  }

  private final class Sorting extends ContextualProcessor<byte[], byte[], byte[], Arrival> {
    private final PlainKeys keys;

    Sorting(PlainKeys keys) {
      this.keys = keys;
    }

    @Override
    public void process(Record<byte[], byte[]> written) {
      RecordMetadata source = context().recordMetadata().orElseThrow();
      Origin origin =
          new Origin(eventsTopic, source.partition(), source.offset(), written.timestamp());
      Arrival arrival =
          Arrival.of(written.key(), written.value(), written.headers(), origin, topicId);
      long now = stamp(context());
      Record<byte[], byte[]> event = keys.apply(written, origin);
      byte[] key = event.key();
      // A record that will be rejected for its key or size stays, as it might not fit the detour.
      boolean leaves =
          key != null
              && key.length <= Limits.ID_BYTES
              && !arrival.isTooLarge()
              && homeOf(key, partitions) != origin.partition()
              && event.headers().lastHeader(KeyReader.FAULT_HEADER) == null;
      context().forward(new Record<>(key, arrival, now, event.headers()), leaves ? LEAVE : ARRIVE);
    }
  }

  private final class Leaving extends ContextualFixedKeyProcessor<byte[], Arrival, byte[]> {
    @Override
    public void process(FixedKeyRecord<byte[], Arrival> record) {
      Origin origin = record.value().origin();
      ByteBuffer bytes = ByteBuffer.allocate(2 * Integer.BYTES + 2 * Long.BYTES);
      bytes.putInt(origin.partition()).putLong(origin.offset()).putLong(origin.timestamp());
      bytes.putInt(record.value().topicId());
      Headers headers =
          InputHeaders.withoutCredentials(record.headers()).add(ORIGIN_HEADER, bytes.array());
      shared.observer().detoured();
      context().forward(record.withValue(record.value().value()).withHeaders(headers));
    }
  }

  private final class Returning extends ContextualFixedKeyProcessor<byte[], byte[], Arrival> {
    @Override
    public void process(FixedKeyRecord<byte[], byte[]> record) {
      // The last one is ours, whatever a producer may have put before it.
      Header header = record.headers().lastHeader(ORIGIN_HEADER);
      ByteBuffer bytes = ByteBuffer.wrap(header.value());
      Origin origin = new Origin(eventsTopic, bytes.getInt(), bytes.getLong(), bytes.getLong());
      Headers headers = new RecordHeaders(record.headers().toArray()).remove(ORIGIN_HEADER);
      Arrival arrival = Arrival.of(record.key(), record.value(), headers, origin, bytes.getInt());
      context()
          .forward(record.withValue(arrival).withHeaders(headers).withTimestamp(stamp(context())));
    }
  }
}
