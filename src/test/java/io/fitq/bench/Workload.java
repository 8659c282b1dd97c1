package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The answers of logistic users, worked out beforehand by the learner itself, so that the service
 * can be fed at full speed with just the responses that its queries would have got.
 */
final class Workload {
  static final Map<String, Object> IN_BULK = Map.of("linger.ms", 50, "batch.size", 65_536);

  /** Further users repeat the answers of these. */
  private static final int SCRIPTS = 10_000;

  private final List<Script> scripts;
  private final int[] nextSteps;
  private final SplittableRandom random = new SplittableRandom(1);
  private final SplittableRandom ids = new SplittableRandom(2);
  private boolean hasEventIds;

  Workload(Settings settings, int users) {
    this(settings, users, script -> 0);
  }

  /** A head start is the number of a script's events that are applied before the first round. */
  Workload(Settings settings, int users, IntUnaryOperator headStarts) {
    this(
        IntStream.range(0, Math.min(users, SCRIPTS))
            .parallel()
            .mapToObj(seed -> Script.of(settings, seed))
            .toList(),
        users,
        headStarts);
  }

  Workload(List<Script> scripts, int users, IntUnaryOperator headStarts) {
    this.scripts = scripts;
    this.nextSteps = IntStream.range(0, users).map(this::script).map(headStarts).toArray();
  }

  /** Gives every event a random UUID as its id, as most producers would. */
  Workload withEventIds() {
    hasEventIds = true;
    return this;
  }

  int users() {
    return nextSteps.length;
  }

  int script(int user) {
    return user % SCRIPTS;
  }

  int nextStep(int user) {
    return nextSteps[user];
  }

  long responses() {
    return IntStream.range(0, users()).mapToLong(user -> scripts.get(script(user)).length()).sum();
  }

  int rounds() {
    return scripts.stream().mapToInt(Script::length).max().orElseThrow() + 1;
  }

  static byte[] key(int user) {
    return ("user-" + (10_000_000 + user)).getBytes(StandardCharsets.UTF_8);
  }

  /** Step 0 is the START. */
  Event event(int user, int step) {
    boolean starts = step == 0;
    return new Event(
        starts ? Event.Type.START : Event.Type.RESPONSE,
        Event.DEFAULT_TRAIT,
        starts ? null : scripts.get(script(user)).answers().get(step - 1),
        null,
        null,
        null,
        starts ? null : step,
        hasEventIds ? new UUID(ids.nextLong(), ids.nextLong()).toString() : null,
        Overrides.NONE);
  }

  Map<TopicPartition, Long> publish(Connection connection, int rounds) {
    return publish(connection, rounds, user -> true);
  }

  /**
   * Writes rounds in one transaction, so that a running service sees none of them before the last
   * is there. Each round has every active user once, in a new order. Returns the offsets to reach.
   */
  Map<TopicPartition, Long> publish(Connection connection, int rounds, IntPredicate active) {
    int[] order = IntStream.range(0, users()).filter(active).toArray();
    String topic = connection.topics().name(RecordType.EVENT);
    Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
    Map<String, Object> config = new HashMap<>(IN_BULK);
    config.putAll(Map.of("transactional.id", "workload", "transaction.timeout.ms", 600_000));
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(config)) {
      producer.initTransactions();
      producer.beginTransaction();
      for (int round = 0; round < rounds; round++) {
        shuffle(order);
        for (int user : order) {
          int step = nextSteps[user]++;
          if (step <= scripts.get(script(user)).length()) {
            producer.send(
                new ProducerRecord<>(
                    topic, key(user), connection.writer().write(event(user, step))),
                (written, e) ->
                    ends.put(new TopicPartition(topic, written.partition()), written.offset() + 1));
          }
        }
      }
      producer.commitTransaction();
    }
    return ends;
  }

  private void shuffle(int[] order) {
    for (int i = order.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int user = order[i];
      order[i] = order[other];
      order[other] = user;
    }
  }
}
