package io.fitq.faults;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import io.fitq.step.Event;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;

/**
 * A backend that reads no outputs. It sends whole sessions as batches with event ids, and later
 * sends them again. It also has users erased while their events are still on the detour.
 */
final class Replayers implements AutoCloseable {
  private static final String BATCHED = Person.ID_PREFIX + "batched-";
  static final String ERASED = Person.ID_PREFIX + "erased-";

  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final int FEWEST_RESPONSES = 33;

  /** So many end a session on the trait {@code budget}. */
  private static final int MOST_RESPONSES = 50;

  /** A batch waits among this many for its replay, so that faults come between the two. */
  private static final int WAITING_BATCHES = 10;

  private record Batch(String userId, int partition, List<Event> events) {}

  private final Connection connection;
  private final Receipts receipts;
  private final SplittableRandom random;
  private final List<Batch> toReplay = new ArrayList<>();
  private final WritingLoop loop;

  Replayers(Connection connection, Load load, Receipts receipts) {
    this.connection = connection;
    this.receipts = receipts;
    this.random = new SplittableRandom(load.seed());
    this.loop = new WritingLoop(connection);
    loop.start("replays", this::run);
  }

  /** Replays the batches that are left, and waits until Kafka has every event. */
  @Override
  public void close() {
    loop.close();
  }

  private void run() {
    for (int round = 0; !loop.isStopping(); round++) {
      Batch batch = batch(BATCHED + round);
      send(batch);
      toReplay.add(batch);
      if (toReplay.size() > WAITING_BATCHES) {
        replay(toReplay.remove(random.nextInt(toReplay.size())));
      }
      race(ERASED + round);
      Deployment.sleep(PAUSE);
    }
    toReplay.forEach(this::replay);
  }

  /** Half the sessions are closed, and a few of the others end by their budget. */
  private Batch batch(String userId) {
    Trait trait = random.nextBoolean() ? Trait.BUDGET : Trait.TRACK;
    int responses = random.nextInt(FEWEST_RESPONSES, MOST_RESPONSES + 1);
    List<Event> events = session(trait, responses);
    if (responses < MOST_RESPONSES && random.nextBoolean()) {
      events.add(Event.of(Event.Type.CLOSE, trait.id()));
    }
    for (int place = 0; place < events.size(); place++) {
      events.set(place, events.get(place).withEventId("event-" + place));
    }
    return new Batch(userId, random.nextBoolean() ? home(userId) : elsewhere(userId), events);
  }

  /** The query that follows shows what has counted. */
  private void replay(Batch batch) {
    send(batch);
    Event start = Event.of(Event.Type.START, batch.events().get(0).trait());
    send(new Batch(batch.userId(), batch.partition(), List.of(start)));
  }

  private void race(String userId) {
    send(new Batch(userId, elsewhere(userId), session(Trait.TASTES, 3)));
    // About as long as the detour takes, so that either may win.
    Deployment.sleep(Duration.ofMillis(random.nextBoolean() ? 0 : random.nextInt(100)));
    Event forget = Event.of(Event.Type.FORGET, Trait.TASTES.id());
    send(new Batch(userId, home(userId), List.of(forget)));
  }

  private List<Event> session(Trait trait, int responses) {
    List<Event> events = new ArrayList<>(List.of(Event.of(Event.Type.START, trait.id())));
    while (events.size() <= responses) {
      Event response = Event.response(trait.id(), random.nextBoolean(), null, null);
      events.add(
          trait == Trait.TASTES
              ? response.with(Person.tagged(Person.ITEM_PREFIX + events.size()))
              : response);
    }
    return events;
  }

  /** Returns once Kafka has all the events. */
  private void send(Batch batch) {
    String topic = connection.topics().name(RecordType.EVENT);
    byte[] key = batch.userId().getBytes(StandardCharsets.UTF_8);
    List<Future<RecordMetadata>> writes = new ArrayList<>();
    for (Event event : batch.events()) {
      byte[] value = connection.writer().write(event);
      writes.add(loop.producer.send(new ProducerRecord<>(topic, batch.partition(), key, value)));
    }
    for (Future<RecordMetadata> write : writes) {
      receipts.add(batch.partition(), Cluster.await(write).offset(), System.currentTimeMillis());
    }
  }

  private int home(String userId) {
    byte[] key = userId.getBytes(StandardCharsets.UTF_8);
    return BuiltInPartitioner.partitionForKey(key, connection.topics().partitions());
  }

  private int elsewhere(String userId) {
    int partitions = connection.topics().partitions();
    return (home(userId) + 1 + random.nextInt(partitions - 1)) % partitions;
  }
}
