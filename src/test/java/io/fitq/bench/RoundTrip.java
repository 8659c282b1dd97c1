package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.support.Pairs;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The time from sending a response to reading the next query as committed, at the shipped defaults.
 * Users in the middle of their sessions answer at random moments, whatever the service is doing.
 */
public final class RoundTrip {
  private static final int REPEATS = 5;
  private static final int USERS = Rig.USERS;
  private static final int EARLIER_ROUNDS = 21;
  private static final double PER_SECOND = 1000;

  private RoundTrip() {}

  public static void main(String[] args) throws IOException {
    double[][] p50 = new double[2][REPEATS];
    double[][] p99 = new double[2][REPEATS];
    try (Rig rig = new Rig()) {
      for (int repeat = -1; repeat < REPEATS; repeat++) {
        for (int side = 0; side < 2; side++) {
          double[] millis = measure(rig, "trip-" + repeat + "-" + side, side == 0);
          // The first pair only warms up, and is overwritten.
          p50[side][Math.max(repeat, 0)] = millis[USERS / 2];
          p99[side][Math.max(repeat, 0)] = millis[USERS * 99 / 100];
        }
      }
    }
    print("p50", p50);
    print("p99", p99);
  }

  private static void print(String name, double[][] millis) {
    System.out.printf(
        "%s: %.1f ms, baseline %.1f ms; ratio %s%n",
        name, Rig.median(millis[1]), Rig.median(millis[0]), Rig.ratios(millis[1], millis[0]));
  }

  private static double[] measure(Rig rig, String prefix, boolean baseline) {
    Workload workload = new Workload(Pairs.PAPER, USERS);
    Connection connection = rig.connect(prefix, Map.of());
    var earlier = workload.publish(connection, EARLIER_ROUNDS);
    try (Subject subject =
        baseline
            ? Subject.baseline(rig, prefix, Map.of())
            : Subject.service(rig, prefix, Map.of(), Pairs.PAPER)) {
      subject.secondsUntilOffsets(earlier);
      double[] millis = roundTrips(connection, workload);
      Arrays.sort(millis);
      return millis;
    }
  }

  private static double[] roundTrips(Connection connection, Workload workload) {
    Map<ByteBuffer, Long> sentAt = new ConcurrentHashMap<>();
    double[] millis = new double[USERS];
    try (TopicReader queries =
            new TopicReader(connection, List.of(connection.topics().name(RecordType.QUERY)));
        Producer<byte[], byte[]> producer = connection.cluster().producer(Map.of("linger.ms", 0))) {
      // Read through, not skipped: the last commit's markers may still be on their way.
      long quietSince = System.nanoTime();
      while (!queries.hasReadExisting() || System.nanoTime() - quietSince < 1e9) {
        queries.poll(Duration.ofMillis(100));
      }
      CompletableFuture<Void> sender =
          CompletableFuture.runAsync(() -> send(connection, producer, workload, sentAt));
      for (int received = 0; received < USERS && !sender.isCompletedExceptionally(); ) {
        for (ConsumerRecord<byte[], byte[]> query : queries.poll(Duration.ofMillis(100))) {
          millis[received++] = (System.nanoTime() - sentAt.get(ByteBuffer.wrap(query.key()))) / 1e6;
        }
      }
      sender.join();
    }
    return millis;
  }

  private static void send(
      Connection connection,
      Producer<byte[], byte[]> producer,
      Workload workload,
      Map<ByteBuffer, Long> sentAt) {
    String topic = connection.topics().name(RecordType.EVENT);
    producer.partitionsFor(topic);
    SplittableRandom random = new SplittableRandom(1);
    long due = System.nanoTime();
    for (int user = 0; user < USERS; user++) {
      due += (long) (random.nextExponential() / PER_SECOND * 1e9);
      LockSupport.parkNanos(due - System.nanoTime());
      byte[] key = Workload.key(user);
      sentAt.put(ByteBuffer.wrap(key), System.nanoTime());
      byte[] value = connection.writer().write(workload.event(user, EARLIER_ROUNDS));
      producer.send(new ProducerRecord<>(topic, key, value));
    }
  }
}
