package io.fitq.streams;

import io.fitq.wire.RecordType;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/**
 * The wiring of the item stage, which only a service that learns items has. The names are part of
 * the stored state: keep them.
 *
 * @param newsTopicId a digest of the id of the topic that carries the news
 * @param changelog the settings of the store's changelog
 */
record ItemTopology(int newsTopicId, int partitions, Map<String, String> changelog) {
  static final String STORE = "fitq-learnt-items";
  static final String NEWS = "fitq-item-news";

  private static final int HELD_BYTES = 4 << 20;

  /** Returns the topic through which news reaches an item's partition. */
  static String newsTopic(String applicationId) {
    return applicationId + "-" + NEWS + "-repartition";
  }

  /** Call it last, so that the sessions' tasks keep their numbers, and with those their files. */
  @SuppressWarnings("removal") // It is still the one method that a partitioner must implement.
  void addTo(StreamsBuilder builder, Shared shared, KStream<byte[], byte[]> news) {
    String estimates = shared.connection().topics().name(RecordType.ITEM_ESTIMATE);
    // With the cache, a popular item costs one changelog record a commit, not one a response.
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                WriteBehindStore.supplier(STORE, HELD_BYTES / partitions),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withCachingEnabled()
            .withLoggingEnabled(changelog));
    news.repartition(
            Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withName(NEWS)
                .withStreamPartitioner(Routing::home)
                .withNumberOfPartitions(partitions))
        .process(
            () -> HostChecks.guarded(shared, new ItemProcessor(shared, newsTopicId, partitions)),
            Named.as("fitq-learn"),
            STORE)
        .to(
            estimates,
            Produced.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withStreamPartitioner(Routing::home)
                .withName("fitq-publish-items"));
    builder.addGlobalStore(
        SessionTopology.emptyStore("fitq-live-items"),
        estimates,
        SessionTopology.raw("fitq-item-estimates"),
        () -> new ItemEstimateProcessor(shared));
  }
}
