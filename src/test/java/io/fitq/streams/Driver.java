package io.fitq.streams;

import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.Connection;
import io.fitq.cluster.ErasableTopic;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.crowd.Bulletin;
import io.fitq.items.LiveItems;
import io.fitq.session.Settings;
import io.fitq.support.Pairs;
import io.fitq.support.Reply;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.internals.StreamTask;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology in a {@link TopologyTestDriver}. Every event is written to partition 0. */
final class Driver implements AutoCloseable {
  static final Instant BEGINNING = Instant.parse("2030-01-01T00:00:00Z");

  final Tallies heard = new Tallies();
  final Topology topology;

  private final Shared shared;
  private final int topicId;
  private final List<Function<Shared, Stage<?, ?>>> kinds;
  private final String applicationId = "test-" + UUID.randomUUID();
  private final TopologyTestDriver driver;
  private final TestInputTopic<byte[], byte[]> events;
  private final TestInputTopic<byte[], byte[]> items;
  private long caughtUpTo = Long.MAX_VALUE;
  private long detoured;

  /** Takes settings as the environment gives them, without FITQ_: "EPSILON=1". */
  Driver(String... settings) {
    this(Stages.ALL, settings);
  }

  Driver(List<Function<Shared, Stage<?, ?>>> kinds, String... settings) {
    this(0, kinds, settings);
  }

  private Driver(int topicId, List<Function<Shared, Stage<?, ?>>> kinds, String... settings) {
    this.kinds = kinds;
    this.topicId = topicId;
    this.shared = shared(() -> caughtUpTo, heard, settings);
    StreamsBuilder builder = new StreamsBuilder();
    SessionTopology.addTo(
        builder,
        shared,
        topicId,
        shared.connection().topics().partitions(),
        new ErasableTopic(Map.of(), Duration.ofMinutes(10)),
        kinds.stream()
            .map(kind -> kind.apply(shared))
            .filter(stage -> shared.traits().any(stage::serves))
            .<StageTopology<?, ?>>map(stage -> new StageTopology<>(stage, topicId, 1, Map.of()))
            .toList(),
        null);
    Properties properties = new Properties();
    properties.putAll(shared.connection().cluster().properties());
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
    this.topology = builder.build();
    this.driver = new TopologyTestDriver(topology, properties, BEGINNING);
    ByteArraySerializer raw = new ByteArraySerializer();
    this.events = driver.createInputTopic("fitq.events", raw, raw, BEGINNING, Duration.ZERO);
    this.items = driver.createInputTopic("fitq.items", raw, raw);
  }

  static Shared shared(LongSupplier caughtUpTo, Observer observer, String... settings) {
    Map<String, String> environment = Pairs.environment(settings);
    environment.putIfAbsent("FITQ_PARTITIONS", "1");
    Config config = Config.load(null, environment, new Layer());
    Connection connection = Connections.of(config);
    return Shared.of(
        connection,
        config.traits(),
        caughtUpTo,
        new ProfileTopic(
            "fitq.profiles", config.traits().any(Settings::keepsProfiles) ? 1 : 0, () -> true),
        observer);
  }

  static Header header(String key, String value) {
    return new RecordHeader(key, bytes(value));
  }

  /** Sends an event and returns its one output. */
  Reply send(String user, String json, Header... headers) {
    return send(bytes(user), bytes(json), headers);
  }

  Reply send(byte[] key, byte[] value, Header... headers) {
    List<Reply> replies = pipe(key, value, headers);
    assertThat(replies).hasSize(1);
    return replies.get(0);
  }

  List<Reply> pipe(byte[] key, byte[] value, Header... headers) {
    events.pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers)));
    return outputs();
  }

  /** Sends an event as the detour delivers one that was written to partition 9. */
  Reply sendFromAnotherPartition(String user, String json, Instant writtenAt) {
    ByteBuffer origin = ByteBuffer.allocate(24).putInt(9).putLong(detoured++);
    Header[] headers = {
      new RecordHeader("fitq.detour", origin.putLong(writtenAt.toEpochMilli()).array())
    };
    ByteArraySerializer raw = new ByteArraySerializer();
    driver
        .createInputTopic(applicationId + "-" + Routing.DETOUR + "-repartition", raw, raw)
        .pipeInput(new TestRecord<>(bytes(user), bytes(json), new RecordHeaders(headers)));
    return outputs().get(0);
  }

  void editItem(String key, String json) {
    items.pipeInput(bytes(key), bytes(json));
  }

  void editItem(String key, byte[] value, Header... headers) {
    items.pipeInput(new TestRecord<>(bytes(key), value, new RecordHeaders(headers)));
  }

  void importItem(String key, String json) {
    editItem(key, bytes(json), header(CatalogPublisher.IMPORT_HEADER, ""));
  }

  void endImport(String trait) {
    importItem(trait + "/", "{'endOfImport':true}");
  }

  /** Moves the wall clock, and returns what expired. */
  List<Reply> advance(Duration time) {
    driver.advanceWallClockTime(time);
    // A round stops after a few milliseconds, which a slow machine may spend on one session.
    for (int round = 0; round < 4; round++) {
      driver.advanceWallClockTime(Duration.ofMillis(50));
    }
    return outputs();
  }

  /**
   * Does to the task what Streams does after a commit has timed out: closes it dirty, revives the
   * same objects, and restores the store to {@code committed}.
   */
  void revive(Map<Bytes, Bytes> committed) {
    StreamTask task = task();
    task.suspend();
    task.closeDirty();
    task.revive();
    task.initializeIfNeeded();
    task.completeRestoration(partitions -> {});
    stored().keySet().forEach(store()::delete);
    load(committed);
  }

  private StreamTask task() {
    try {
      Field task = TopologyTestDriver.class.getDeclaredField("task");
      task.setAccessible(true);
      return (StreamTask) task.get(driver);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the test driver keeps its task elsewhere now", e);
    }
  }

  /** Does what closing the application does first. */
  void beginClosing() {
    shared.registryWait().abandon();
  }

  void caughtUpTo(Instant time) {
    caughtUpTo = time.toEpochMilli();
  }

  Map<Bytes, Bytes> stored() {
    Map<Bytes, Bytes> entries = new HashMap<>();
    try (KeyValueIterator<Bytes, byte[]> all = store().all()) {
      all.forEachRemaining(entry -> entries.put(entry.key, Bytes.wrap(entry.value)));
    }
    return entries;
  }

  /** Returns the changelog's records since the last call. */
  List<KeyValue<byte[], byte[]>> changelog() {
    String topic = applicationId + "-" + SessionTopology.STORE + "-changelog";
    return read(topic).stream().map(record -> KeyValue.pair(record.key(), record.value())).toList();
  }

  /** Returns the records of the profiles topic since the last call: a key, and JSON or null. */
  List<KeyValue<String, String>> profiles() {
    return read("fitq.profiles").stream()
        .map(record -> KeyValue.pair(text(record.key()), text(record.value())))
        .filter(record -> !record.key.startsWith("/"))
        .toList();
  }

  /**
   * Returns the item estimates since the last call: a key, and JSON or null. The driver hands them
   * to the global store itself.
   */
  List<KeyValue<String, String>> itemEstimates() {
    return read("fitq.item-estimates").stream()
        .map(record -> KeyValue.pair(text(record.key()), text(record.value())))
        .toList();
  }

  /** Returns the records of one of the application's own topics since the last call. */
  List<TestRecord<byte[], byte[]>> internal(String suffix) {
    return read(applicationId + "-" + suffix);
  }

  void tellItem(String key, byte[] news) {
    tell(ItemStage.NAMES, key, news);
  }

  Bulletin study(String trait) {
    return shared.studies().find(trait);
  }

  void tell(Stage.Names stage, String key, byte[] news) {
    ByteArraySerializer raw = new ByteArraySerializer();
    driver.createInputTopic(stage.newsTopic(applicationId), raw, raw).pipeInput(bytes(key), news);
  }

  LiveItems items(String trait) {
    return shared.catalogs().live(trait);
  }

  KeyValueStore<Bytes, byte[]> itemStore() {
    return driver.getKeyValueStore(ItemStage.NAMES.store());
  }

  private static String text(byte[] bytes) {
    return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
  }

  /** Returns a new instance with this one's stored bytes, on an events topic that is new too. */
  Driver restart(String... settings) {
    return restartWith(stored(), settings);
  }

  /** Like {@link #restart}, but with these bytes for the stored ones. */
  Driver restartWith(Map<Bytes, Bytes> stored, String... settings) {
    return new Driver(topicId + 1, kinds, settings).load(stored);
  }

  /** Like {@link #restart}, but events get the very places of those sent here. */
  Driver rewind(String... settings) {
    return new Driver(topicId, kinds, settings).load(stored());
  }

  private Driver load(Map<Bytes, Bytes> stored) {
    stored.forEach((key, value) -> store().put(key, value.get()));
    return this;
  }

  @Override
  public void close() {
    driver.close();
  }

  private KeyValueStore<Bytes, byte[]> store() {
    return driver.getKeyValueStore(SessionTopology.STORE);
  }

  private List<Reply> outputs() {
    List<Reply> replies = new ArrayList<>();
    for (String topic : List.of("fitq.queries", "fitq.estimates", "fitq.rejected")) {
      for (TestRecord<byte[], byte[]> record : read(topic)) {
        replies.add(
            Reply.of(
                shared.connection().reader(),
                topic,
                record.key(),
                record.value(),
                record.headers()));
      }
    }
    return replies;
  }

  private List<TestRecord<byte[], byte[]>> read(String topic) {
    ByteArrayDeserializer raw = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, raw, raw).readRecordsToList();
  }
}
