package io.fitq.streams;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicAdmin;
import io.fitq.cluster.TopicReader;
import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.session.Settings;
import io.fitq.support.Backend;
import io.fitq.support.Pairs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;

/** The service in this JVM, on topics of its own, with a backend that outlives its restarts. */
final class Deployment implements AutoCloseable {
  static final int PARTITIONS = 3;

  final String prefix = "it-" + UUID.randomUUID().toString().substring(0, 8);
  final Tallies heard = new Tallies();
  final Backend backend;
  private final Config config;
  private final String servers;
  private final Path directory;
  private int disk;
  private FitqService service;

  /** Takes settings as the environment gives them, without FITQ_: "EPSILON=1". */
  Deployment(String servers, Path directory, String... settings) {
    Map<String, String> environment = Pairs.environment(settings);
    environment.put("FITQ_BOOTSTRAP_SERVERS", servers);
    environment.put("FITQ_TOPIC_PREFIX", prefix);
    environment.put("FITQ_PARTITIONS", Integer.toString(PARTITIONS));
    this.config = Config.load(null, environment, new Layer());
    this.backend = new Backend(environment);
    this.servers = servers;
    this.directory = directory;
  }

  Settings settings() {
    return config.traits().find("default");
  }

  String changelog() {
    return prefix + "-fitq-sessions-changelog";
  }

  String detour() {
    return prefix + "-fitq-detour-repartition";
  }

  Map<String, String> settingsOf(String topic) {
    try (TopicAdmin admin = new TopicAdmin(backend.connection().cluster())) {
      return admin.settings(topic);
    }
  }

  /** Returns all the committed records of a topic. */
  List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    TopicReader.readAll(backend.connection(), topic, records::add);
    return records;
  }

  /** Does what a start does to the topics, and no more. */
  void prepare() {
    new FitqTopology(backend.connection(), config.traits(), heard).close();
  }

  /** Starts an instance, which the caller must close, and does not wait for it. */
  FitqService launch(int onDisk) {
    String state = directory.resolve("disk-" + onDisk).toString();
    Connection connection =
        Connections.of(config, servers, Map.of(StreamsConfig.STATE_DIR_CONFIG, state));
    FitqService instance = new FitqService(connection, config.traits(), heard);
    instance.start();
    return instance;
  }

  void start() {
    service = launch(disk);
    Backend.await(CompletableFuture.anyOf(service.running(), service.failure())::isDone);
    if (service.failure().isDone()) {
      throw service.failure().join();
    }
  }

  KafkaStreams streams() {
    return service.streams();
  }

  SessionLookup lookup() {
    return service.lookup();
  }

  void stop() {
    if (service != null) {
      service.close();
      service = null;
    }
  }

  void restart() {
    stop();
    start();
  }

  void restartOnAnEmptyDisk() {
    disk++;
    restart();
  }

  @Override
  public void close() {
    stop();
    backend.close();
  }
}
