package io.fitq.streams;

import io.fitq.cluster.ErasableTopic;
import io.fitq.cluster.Topics;
import io.fitq.streams.runtime.Backpressure;
import io.fitq.streams.runtime.WriteBehindStore;
import io.fitq.wire.RecordType;
import java.util.List;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** The wiring of sources, stores and sinks. The names are part of the stored state: keep them. */
final class SessionTopology {
  static final String STORE = "fitq-sessions";

  /** The heap for recently written values, shared out among the partitions. */
  private static final int CACHE_BYTES = 32 << 20;

  /** The heap for values that RocksDB has yet to get. Most of them are in the cache too. */
  private static final int HELD_BYTES = 16 << 20;

  private SessionTopology() {}

  static void addTo(
      StreamsBuilder builder,
      Shared shared,
      int eventsTopicId,
      int partitions,
      ErasableTopic changelog,
      List<StageTopology<?, ?>> stages,
      Backpressure.@Nullable Downstream downstream) {
    Stages running =
        new Stages(stages.stream().<Stage<?, ?>>map(StageTopology::stage).toList(), downstream);
    Topics topics = shared.connection().topics();
    String eventsTopic = topics.name(RecordType.EVENT);
    builder.addGlobalStore(
        emptyStore("fitq-catalog"),
        topics.name(RecordType.ITEM),
        raw("fitq-items"),
        () -> new CatalogProcessor(shared));
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                WriteBehindStore.supplier(STORE, HELD_BYTES / partitions),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withLoggingEnabled(changelog.settings()));
    KStream<byte[], byte[]> events =
        builder.stream(
            eventsTopic, raw("fitq-events").withOffsetResetPolicy(AutoOffsetReset.earliest()));
    KStream<byte[], Outgoing> outputs =
        new Routing(eventsTopic, eventsTopicId, partitions, shared)
            .route(events)
            .process(
                () ->
                    HostChecks.guarded(
                        shared,
                        new ChangelogNudge(
                            new SessionProcessor(shared, running, CACHE_BYTES / partitions),
                            changelog.nudgeInterval(),
                            shared.profiles(),
                            partitions)),
                Named.as("fitq-step"),
                STORE);
    // A needless node would cost every output, and renumber the unnamed stores of a host.
    sink(
        stages.isEmpty()
            ? outputs
            : outputs.filterNot(
                (key, outgoing) -> running.find(outgoing.topic()) != null,
                Named.as("fitq-for-users")));
    stages.forEach(stage -> stage.addTo(builder, shared, outputs));
  }

  /**
   * Such a store stays empty. It is not persistent, so each start replays its topic into memory.
   */
  static StoreBuilder<?> emptyStore(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.inMemoryKeyValueStore(name), Serdes.ByteArray(), Serdes.ByteArray());
  }

  private static void sink(KStream<byte[], Outgoing> outputs) {
    outputs.to(
        (key, outgoing, context) -> outgoing.topic(),
        Produced.with(Serdes.ByteArray(), outgoingSerde()).withName("fitq-outputs"));
  }

  /** The default extractor stops the application at a record that has no timestamp. */
  static Consumed<byte[], byte[]> raw(String name) {
    return Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
        .withName(name)
        .withTimestampExtractor((record, partitionTime) -> Math.max(0, record.timestamp()));
  }

  private static Serde<Outgoing> outgoingSerde() {
    Deserializer<Outgoing> deserializer = Outgoing::new;
    return Serdes.serdeFrom((topic, outgoing) -> outgoing.value(), deserializer);
  }
}
