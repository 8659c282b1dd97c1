package io.fitq.faults;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.session.Event;
import io.fitq.wire.Format;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;

/**
 * Closed-loop users: each answers the query that it has just read, and starts anew after each
 * estimate. They also skip, close, ask to be forgotten, repeat themselves and send garbage. Where
 * sessions expire, a user now and then walks away until that has happened.
 */
final class Crowd implements AutoCloseable {
  private static final RecordWriter JSON = new RecordWriter(Format.JSON, null, "");

  private static final class User {
    byte[] key;
    Person person;
    int partition;
    Seen query;
    byte[] lastEcho;
    long sentAt;
    boolean queued = true;
  }

  private final Connection connection;
  private final SplittableRandom random;
  private final Pulse pulse;
  private final Duration idleTimeout;
  private final int perSecond;
  private final List<User> users = new ArrayList<>();
  private final Deque<User> ready = new ArrayDeque<>();
  private final Producer<byte[], byte[]> producer;
  private final AtomicLong sent = new AtomicLong();
  private final CompletableFuture<Void> loop;
  private volatile boolean stopping;

  Crowd(Connection connection, Setup setup, Load load, Pulse pulse) {
    this.idleTimeout = setup.idleTimeout();
    this.perSecond = load.perSecond();
    this.connection = connection;
    this.random = new SplittableRandom(load.seed());
    this.pulse = pulse;
    this.producer = connection.cluster().producer(Map.of("delivery.timeout.ms", 600_000));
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
    this.loop = CompletableFuture.runAsync(this::run, task -> new Thread(task, "crowd").start());
  }

  long eventsSent() {
    if (loop.isDone()) {
      loop.join();
    }
    return sent.get();
  }

  /** Stops answering, and waits until Kafka has every event. */
  @Override
  public void close() {
    stopping = true;
    loop.join();
    producer.close();
  }

  private void run() {
    String queries = connection.topics().name(RecordType.QUERY);
    try (TopicReader outputs =
        new TopicReader(
            connection, List.of(queries, connection.topics().name(RecordType.ESTIMATE)))) {
      double allowance = 0;
      long last = System.nanoTime();
      while (!stopping) {
        for (ConsumerRecord<byte[], byte[]> record : outputs.poll(Duration.ofMillis(20))) {
          int number = Person.numberOf(new String(record.key(), StandardCharsets.UTF_8));
          if (number >= users.size()) {
            // One of the callers.
            continue;
          }
          User user = users.get(number);
          user.query =
              record.topic().equals(queries)
                  ? Seen.of(RecordType.QUERY, connection.reader().fields(record.value()), 0)
                  : null;
          pulse.answered(record.partition(), user.sentAt);
          // An expiry may reach a user who is about to act anyway.
          wake(user);
        }
        long now = System.nanoTime();
        if (idleTimeout != null) {
          wakeTheStranded(now);
        }
        allowance = Math.min(allowance + (now - last) / 1e9 * perSecond, perSecond / 10.0);
        last = now;
        for (; allowance >= 1 && !ready.isEmpty(); allowance--) {
          act(ready.poll());
        }
      }
    }
  }

  /** Who reads a query after its session's expiry gets a rejection, and then nothing more. */
  private void wakeTheStranded(long now) {
    for (User user : users) {
      if (!user.queued && now - user.sentAt > 4 * idleTimeout.toNanos()) {
        user.query = null;
        wake(user);
      }
    }
  }

  private void wake(User user) {
    if (!user.queued) {
      user.queued = true;
      ready.add(user);
    }
  }

  private void act(User user) {
    user.queued = false;
    if (idleTimeout != null && user.query != null && random.nextInt(500) == 0) {
      return;
    }
    user.sentAt = System.nanoTime();
    makeNoise(user);
    Event event = user.person.next(user.query);
    byte[] value = send(user, event);
    if (event.step() != null) {
      user.lastEcho = value;
    } else if (event.type() == Event.Type.FORGET) {
      user.query = null;
      send(user, user.person.next(null));
    }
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

  private byte[] send(User user, Event event) {
    byte[] value = (random.nextBoolean() ? JSON : connection.writer()).write(event);
    send(user.partition, user.key, value);
    return value;
  }

  private void send(int partition, byte[] key, byte[] value) {
    producer.send(
        new ProducerRecord<>(connection.topics().name(RecordType.EVENT), partition, key, value));
    sent.incrementAndGet();
  }
}
