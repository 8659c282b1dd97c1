package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.step.Event;
import io.fitq.wire.Format;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * Closed-loop users: each answers the query that it has just read, and starts anew after each
 * estimate. They also skip, close, ask to be forgotten, repeat themselves and send garbage. Where
 * sessions expire, a user now and then walks away, and comes back about when that happens.
 */
final class Crowd implements AutoCloseable {
  private static final RecordWriter JSON = new RecordWriter(Format.JSON, null, "");

  /** Marks the event whose output a user waits for, as the service copies it to that output. */
  private static final String SENT_AT = "sent-at";

  /** How long after the idle time-out a user may come back. */
  private static final Duration LATENESS = Duration.ofSeconds(3);

  private static final class User {
    byte[] key;
    Person person;
    int partition;
    Seen query;
    byte[] lastEcho;
    String awaited;
    long backAt;
  }

  private final Connection connection;
  private final SplittableRandom random;
  private final Pulse pulse;
  private final Receipts receipts;
  private final Duration idleTimeout;
  private final int perSecond;
  private final List<User> users = new ArrayList<>();
  private final Deque<User> ready = new ArrayDeque<>();
  private final Queue<User> away =
      new PriorityQueue<>(Comparator.comparingLong(user -> user.backAt));
  private final WritingLoop loop;

  Crowd(Connection connection, Setup setup, Load load, Pulse pulse, Receipts receipts) {
    this.receipts = receipts;
    this.idleTimeout = setup.idleTimeout();
    this.perSecond = load.perSecond();
    this.connection = connection;
    this.random = new SplittableRandom(load.seed());
    this.pulse = pulse;
    this.loop = new WritingLoop(connection);
    int partitions = connection.topics().partitions();
    for (int number = 0; number < load.users(); number++) {
      User user = new User();
      user.person = new Person(number, setup.traitOf(number), random);
      user.key = user.person.id().getBytes(StandardCharsets.UTF_8);
      // One user in five writes to a partition that is not its own, as librdkafka would.
      int home = BuiltInPartitioner.partitionForKey(user.key, partitions);
      user.partition =
          random.nextInt(5) == 0 ? (home + 1 + random.nextInt(partitions - 1)) % partitions : home;
      users.add(user);
      ready.add(user);
    }
    loop.start("crowd", this::run);
  }

  /** Throws what has ended the users' thread, if anything has. */
  void requireAlive() {
    loop.requireAlive();
  }

  /** Stops answering, and waits until Kafka has every event. */
  @Override
  public void close() {
    loop.close();
  }

  private void run() {
    List<String> topics =
        Stream.of(RecordType.QUERY, RecordType.ESTIMATE, RecordType.REJECTION)
            .map(connection.topics()::name)
            .toList();
    try (TopicReader outputs = new TopicReader(connection, topics)) {
      double allowance = 0;
      long last = System.nanoTime();
      while (!loop.isStopping()) {
        outputs.poll(Duration.ofMillis(20)).forEach(this::hear);
        long now = System.nanoTime();
        while (!away.isEmpty() && away.peek().backAt <= now) {
          act(away.poll());
        }
        allowance = Math.min(allowance + (now - last) / 1e9 * perSecond, 1 + perSecond / 10.0);
        last = now;
        for (; allowance >= 1 && !ready.isEmpty(); allowance--) {
          actOrWalkAway(ready.poll());
        }
      }
    }
  }

  private void hear(ConsumerRecord<byte[], byte[]> output) {
    Header header = output.headers().lastHeader(SENT_AT);
    if (header == null) {
      return;
    }
    String sentAt = new String(header.value(), StandardCharsets.UTF_8);
    User user = users.get(Person.numberOf(new String(output.key(), StandardCharsets.UTF_8)));
    // A second output is for the checker to report.
    if (sentAt.equals(user.awaited)) {
      pulse.answered(output.partition(), Long.parseLong(sentAt), System.nanoTime());
      user.awaited = null;
      user.query =
          output.topic().equals(connection.topics().name(RecordType.QUERY))
              ? Seen.of(RecordType.QUERY, connection.reader().fields(output.value()), 0)
              : null;
      ready.add(user);
    }
  }

  private void actOrWalkAway(User user) {
    if (idleTimeout != null && user.query != null && random.nextInt(500) == 0) {
      user.backAt = System.nanoTime() + idleTimeout.toNanos() + random.nextLong(LATENESS.toNanos());
      away.add(user);
    } else {
      act(user);
    }
  }

  private void act(User user) {
    makeNoise(user);
    Event event = user.person.next(user.query);
    if (event.type() == Event.Type.FORGET) {
      send(user.partition, user.key, encode(event));
      event = user.person.next(null);
    }
    byte[] value = encode(event);
    user.lastEcho = event.step() == null ? user.lastEcho : value;
    user.awaited = Long.toString(System.nanoTime());
    send(
        user.partition,
        user.key,
        value,
        new RecordHeader(SENT_AT, user.awaited.getBytes(StandardCharsets.UTF_8)));
  }

  private void makeNoise(User user) {
    if (user.lastEcho != null && random.nextInt(50) == 0) {
      send(user.partition, user.key, user.lastEcho);
    }
    if (random.nextInt(50) == 0) {
      byte[] garbage = new byte[random.nextInt(40)];
      random.nextBytes(garbage);
      send(user.partition, random.nextInt(4) == 0 ? null : user.key, garbage);
    }
  }

  private byte[] encode(Event event) {
    return (random.nextBoolean() ? JSON : connection.writer()).write(event);
  }

  private void send(int partition, byte[] key, byte[] value, Header... headers) {
    loop.producer.send(
        new ProducerRecord<>(
            connection.topics().name(RecordType.EVENT), partition, key, value, List.of(headers)),
        (written, failure) -> {
          if (failure == null) {
            receipts.add(partition, written.offset(), System.currentTimeMillis());
          } else {
            loop.fail(failure);
          }
        });
  }
}
