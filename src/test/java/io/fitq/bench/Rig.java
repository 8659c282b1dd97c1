package io.fitq.bench;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.cluster.Topics;
import io.fitq.support.BrokerProcess;
import io.fitq.support.Scratch;
import io.fitq.wire.Format;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The broker and the topics on which the service and the baseline are both measured. */
final class Rig implements AutoCloseable {
  static final int PARTITIONS = 8;

  /** How many users answer. Fewer serve only to see that a benchmark works. */
  static final int USERS = Integer.getInteger("fitq.bench.users", 10_000);

  private final Scratch scratch = Scratch.create();
  private final BrokerProcess broker = new BrokerProcess(scratch.path(), List.of("-Xmx1g"));
  private final Admin admin = new Cluster(Map.of("bootstrap.servers", broker.servers())).admin();

  Rig() throws IOException {}

  Path directory() {
    return scratch.path();
  }

  String servers() {
    return broker.servers();
  }

  Connection connect(String prefix, Map<String, Object> properties) {
    Map<String, Object> all = new HashMap<>(properties);
    all.put("bootstrap.servers", broker.servers());
    Connection connection =
        Connection.of(new Cluster(all), new Topics(prefix, PARTITIONS, null), Format.AVRO, null);
    connection.ensureTopics(RecordType.ESSENTIAL);
    return connection;
  }

  /** Waits until the group has committed these offsets, and returns the seconds that it took. */
  double secondsUntilCommitted(
      String group, Map<TopicPartition, Long> ends, BooleanSupplier alive) {
    long started = System.nanoTime();
    while (true) {
      Map<TopicPartition, OffsetAndMetadata> committed =
          Cluster.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
      if (ends.entrySet().stream()
          .allMatch(
              end ->
                  committed.get(end.getKey()) != null
                      && committed.get(end.getKey()).offset() >= end.getValue())) {
        return (System.nanoTime() - started) / 1e9;
      }
      if (!alive.getAsBoolean()) {
        throw new IllegalStateException(group + " has stopped");
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  /** A rejected event is cheap, so a single one would make the figures worthless. */
  void requireNoRejections(Connection connection) {
    if (ends(connection.topics().name(RecordType.REJECTION)).values().stream()
        .anyMatch(end -> end > 0)) {
      throw new IllegalStateException("the service rejected some of the workload");
    }
  }

  Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    for (int partition = 0; partition < PARTITIONS; partition++) {
      request.put(new TopicPartition(topic, partition), OffsetSpec.latest());
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    Cluster.await(admin.listOffsets(request).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  void deleteTopics(String prefix) {
    List<String> names =
        Cluster.await(admin.listTopics().names()).stream()
            .filter(name -> name.startsWith(prefix))
            .toList();
    Cluster.await(admin.deleteTopics(names).all());
  }

  static double median(double... values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /** Returns the median of the pairs' ratios, and their range. */
  static String ratios(double[] over, double[] under) {
    double[] ratios = new double[over.length];
    Arrays.setAll(ratios, pair -> over[pair] / under[pair]);
    Arrays.sort(ratios);
    return "%.2f (%.2f to %.2f)".formatted(median(ratios), ratios[0], ratios[ratios.length - 1]);
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
    scratch.close();
  }
}
