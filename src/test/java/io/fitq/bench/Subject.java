package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.crowd.Findings;
import io.fitq.http.HttpServer;
import io.fitq.http.HttpSettings;
import io.fitq.items.LiveItems;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.streams.FitqService;
import io.fitq.streams.FitqTopology;
import io.fitq.support.Scratch;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** A freshly started Streams application under measurement: the service, or the baseline. */
final class Subject implements AutoCloseable {
  /** Kafka Streams as one would tune it for a waiting person, with none of fitq's clients. */
  private static final Map<String, Object> BASELINE_SETTINGS =
      Map.of(
          "default.client.supplier", DefaultKafkaClientSupplier.class,
          "commit.interval.ms", 10,
          "poll.ms", 5,
          "linger.ms", 2);

  private static final AtomicInteger RUNS = new AtomicInteger();

  private final Rig rig;
  private final String group = "subject-" + RUNS.incrementAndGet() + "-app";
  private final Path state;
  private final Connection connection;
  private KafkaStreams streams;
  private Runnable stop;
  private FitqService service;

  private Subject(Rig rig, String prefix, Map<String, Object> tuning) {
    this.rig = rig;
    this.state = rig.directory().resolve(group);
    Map<String, Object> properties = new HashMap<>(tuning);
    properties.put("application.id", group);
    properties.put("state.dir", state.toString());
    this.connection = rig.connect(prefix, properties);
  }

  static Subject service(Rig rig, String prefix, Map<String, Object> tuning, Settings settings) {
    Subject subject = new Subject(rig, prefix, tuning);
    // With the metrics that fitq run keeps.
    HttpServer http = new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, null));
    FitqService service =
        new FitqService(
            subject.connection, Traits.of(Map.of("default", settings)), http.observer());
    subject.service = service;
    subject.streams = service.streams();
    subject.stop =
        () -> {
          service.close();
          http.close();
        };
    service.start();
    service.running().join();
    return subject;
  }

  /** The least that any stateful service does. */
  static Subject baseline(Rig rig, String prefix, Map<String, Object> tuning) {
    return baseline(new Subject(rig, prefix, tuning), prefix, PassThrough::new);
  }

  /**
   * The baseline with a query and a profile, both encoded beforehand, in place of its one output.
   */
  static Subject profileBaseline(Rig rig, String prefix, Map<String, Object> tuning) {
    Subject subject = new Subject(rig, prefix, tuning);
    RecordWriter writer = subject.connection.writer();
    String user = new String(Workload.key(0), StandardCharsets.UTF_8);
    byte[] query =
        writer.write(
            new Query(
                user,
                "default",
                UUID.randomUUID(),
                20,
                0.31,
                null,
                19,
                0.31,
                0.43,
                0,
                null,
                null,
                false));
    byte[] profile =
        writer.write(new Profile(user, "default", 0.31, 0.43, 19, Instant.now(), null));
    return baseline(subject, prefix, () -> new TwoOutputs(query, profile), RecordType.PROFILE);
  }

  private static Subject baseline(
      Subject subject,
      String prefix,
      ProcessorSupplier<byte[], byte[], byte[], byte[]> processor,
      RecordType... furtherOutputs) {
    var bytes = Serdes.ByteArray();
    Topology topology = new Topology();
    topology
        .addSource("in", bytes.deserializer(), bytes.deserializer(), RecordType.EVENT.topic(prefix))
        .addProcessor("pass", processor, "in")
        .addStateStore(
            Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore("store"), bytes, bytes),
            "pass")
        .addSink(
            "out", RecordType.QUERY.topic(prefix), bytes.serializer(), bytes.serializer(), "pass");
    for (RecordType type : furtherOutputs) {
      topology.addSink(
          type.name(), type.topic(prefix), bytes.serializer(), bytes.serializer(), "pass");
    }
    Properties properties = new Properties();
    properties.putAll(FitqTopology.recommendedProperties());
    properties.putAll(BASELINE_SETTINGS);
    properties.putAll(subject.connection.cluster().properties());
    subject.streams = new KafkaStreams(topology, properties);
    subject.stop = subject.streams::close;
    CompletableFuture<Void> running = new CompletableFuture<>();
    subject.streams.setStateListener(
        (state, previous) -> {
          if (state == KafkaStreams.State.RUNNING) {
            running.complete(null);
          }
        });
    subject.streams.start();
    running.join();
    return subject;
  }

  /** Returns the time that all these events take, going by those that are left. */
  double secondsUntilCommitted(Map<TopicPartition, Long> ends) {
    // The tasks that are ready first begin before the application counts as running.
    double all = ends.values().stream().mapToLong(end -> end).sum();
    double headStart = consumed(connection.topics().name(RecordType.EVENT));
    return secondsUntilOffsets(ends) * all / (all - headStart);
  }

  double secondsUntilOffsets(Map<TopicPartition, Long> ends) {
    return rig.secondsUntilCommitted(group, ends, () -> streams.state().isRunningOrRebalancing());
  }

  private double consumed(String topic) {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().group().equals("stream-topic-metrics"))
        .filter(metric -> metric.getKey().name().equals("records-consumed-total"))
        .filter(metric -> topic.equals(metric.getKey().tags().get("topic")))
        .mapToDouble(metric -> (Double) metric.getValue().metricValue())
        .sum();
  }

  /** Call it once the events are committed, when the last of each partition is a marker. */
  double secondsUntilItemsCatchUp() {
    return secondsUntilCaughtUp("fitq-item-news", "fitq-tag-news");
  }

  double secondsUntilCaughtUp(String... stages) {
    Map<TopicPartition, Long> ends = new HashMap<>();
    for (String stage : stages) {
      ends.putAll(rig.ends(group + "-" + stage + "-repartition"));
    }
    ends.values().removeIf(end -> end == 0);
    ends.replaceAll((partition, end) -> end - 1);
    return secondsUntilOffsets(ends);
  }

  Findings study() {
    return service.study(Event.DEFAULT_TRAIT).findings();
  }

  LiveItems items() {
    return service.liveItems(Event.DEFAULT_TRAIT);
  }

  /** Returns the bytes of the keys and values that a store holds. */
  long storedBytes(String store) {
    Map<ByteBuffer, Integer> sizes = new HashMap<>();
    TopicReader.readAll(
        connection,
        group + "-" + store + "-changelog",
        record ->
            sizes.put(
                ByteBuffer.wrap(record.key()),
                record.value() == null ? 0 : record.key().length + record.value().length));
    return sizes.values().stream().mapToLong(size -> size).sum();
  }

  /** Returns how often the stream threads have committed. */
  double commits() {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().group().equals("stream-thread-metrics"))
        .filter(metric -> metric.getKey().name().equals("commit-total"))
        .mapToDouble(metric -> (Double) metric.getValue().metricValue())
        .sum();
  }

  /** Returns the bytes sent to the changelog, with keys and Kafka's own framing. */
  double changelogBytes() {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("byte-total"))
        .filter(metric -> metric.getKey().tags().getOrDefault("topic", "").endsWith("-changelog"))
        .mapToDouble(metric -> (Double) metric.getValue().metricValue())
        .sum();
  }

  @Override
  public void close() {
    stop.run();
    rig.requireNoRejections(connection);
    rig.deleteTopics(group);
    Scratch.delete(state);
  }

  private static class PassThrough extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final byte[] first = new byte[200];
    private KeyValueStore<byte[], byte[]> store;

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      super.init(context);
      store = context.getStateStore("store");
      new SplittableRandom(1).nextBytes(first);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      byte[] stored = store.get(record.key());
      byte[] value = (stored == null ? first : stored).clone();
      value[0]++;
      store.put(record.key(), value);
      emit(record);
    }

    void emit(Record<byte[], byte[]> event) {
      context().forward(event);
    }
  }

  /** Its records have the keys, headers and sizes of the service's. */
  private static final class TwoOutputs extends PassThrough {
    private static final byte[] TRAIT = "default/".getBytes(StandardCharsets.UTF_8);
    private static final byte[] PARTITION = "3".getBytes(StandardCharsets.UTF_8);
    private static final byte[] OFFSET = "25000".getBytes(StandardCharsets.UTF_8);

    private final byte[] query;
    private final byte[] profile;

    TwoOutputs(byte[] query, byte[] profile) {
      this.query = query;
      this.profile = profile;
    }

    @Override
    void emit(Record<byte[], byte[]> event) {
      byte[] key =
          ByteBuffer.allocate(TRAIT.length + event.key().length)
              .put(TRAIT)
              .put(event.key())
              .array();
      long now = context().currentSystemTimeMs();
      context().forward(new Record<>(key, profile, now), RecordType.PROFILE.name());
      Headers headers =
          new RecordHeaders()
              .add("fitq.source.partition", PARTITION)
              .add("fitq.source.offset", OFFSET);
      context().forward(new Record<>(event.key(), query, now, headers), "out");
    }
  }
}
