package io.fitq.streams;

import io.fitq.model.News;
import io.fitq.streams.runtime.WriteBehindStore;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/**
 * The wiring of a second stage.
 *
 * @param newsTopicId a digest of the id of the topic that carries the news
 * @param changelog the settings of the store's changelog
 */
record StageTopology<N extends News, S>(
    Stage<N, S> stage, int newsTopicId, int partitions, Map<String, String> changelog) {
  private static final int HELD_BYTES = 4 << 20;

  /** Call it last, so that the sessions' tasks keep their numbers, and with those their files. */
  @SuppressWarnings("removal") // It is still the one method that a partitioner must implement.
  void addTo(StreamsBuilder builder, Shared shared, KStream<byte[], Outgoing> outputs) {
    String name = stage.names().news();
    String store = stage.names().store();
    String published = shared.connection().topics().name(stage.names().published());
    // With the cache, a popular key costs one changelog record a commit, not one a response.
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                WriteBehindStore.supplier(store, HELD_BYTES / partitions),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withCachingEnabled()
            .withLoggingEnabled(changelog));
    outputs
        .filter((key, outgoing) -> outgoing.topic().equals(name), Named.as(name + "-pick"))
        .mapValues(Outgoing::value, Named.as(name + "-unwrap"))
        .repartition(
            Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withName(name)
                .withStreamPartitioner(Routing::home)
                .withNumberOfPartitions(partitions))
        .process(
            () ->
                HostChecks.guarded(
                    shared,
                    new StageProcessor<>(stage, shared.observer(), newsTopicId, partitions)),
            Named.as(name + "-apply"),
            store)
        .to(
            published,
            Produced.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withStreamPartitioner(Routing::home)
                .withName(name + "-publish"));
    builder.addGlobalStore(
        SessionTopology.emptyStore(name + "-view"),
        published,
        SessionTopology.raw(name + "-follow"),
        () -> new StageFollower(stage, published, shared));
  }
}
