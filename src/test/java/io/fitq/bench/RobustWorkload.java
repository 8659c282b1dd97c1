package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.cluster.TopicReader;
import io.fitq.session.Learner;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import io.fitq.wire.RecordType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The workload of rule robust, whose draws follow from a session's id. That id follows from the
 * START's record, so one service opens the sessions, and the answers suit any that reads the topic.
 */
final class RobustWorkload {
  private RobustWorkload() {}

  /** Publishes the STARTs, and returns the rest. */
  static Workload afterStarts(Rig rig, String prefix, Settings settings, int users) {
    Connection connection = rig.connect(prefix, Map.of());
    List<Script> silent = Collections.nCopies(users, new Script(new BitSet(), 0));
    try (Subject service = Subject.service(rig, prefix, Map.of(), settings)) {
      service.secondsUntilOffsets(new Workload(silent, users, script -> 0).publish(connection, 1));
    }
    Map<ByteBuffer, UUID> ids = awaitSessionIds(connection, RecordType.QUERY, users);
    List<Script> scripts =
        IntStream.range(0, users)
            .parallel()
            .mapToObj(
                user ->
                    Script.of(
                        learner(settings, ids.get(ByteBuffer.wrap(Workload.key(user)))),
                        settings,
                        user))
            .toList();
    return new Workload(scripts, users, script -> 1);
  }

  /** Answers to other draws would end a session too late, or too early and be rejected. */
  static void requireAllEnded(Rig rig, String prefix, int users) {
    awaitSessionIds(rig.connect(prefix, Map.of()), RecordType.ESTIMATE, users);
  }

  private static Learner learner(Settings settings, UUID sessionId) {
    Event start = Event.of(Event.Type.START, Event.DEFAULT_TRAIT);
    Session opened =
        Sessions.step(
                UserState.NONE,
                start,
                new StepContext("anyone", settings, null, 0, () -> sessionId))
            .session();
    return Learner.of(UserState.of(opened, null), null);
  }

  /** Returns each user's session id, once a topic has one for them all. */
  private static Map<ByteBuffer, UUID> awaitSessionIds(
      Connection connection, RecordType type, int users) {
    Map<ByteBuffer, UUID> ids = new HashMap<>();
    long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
    try (TopicReader reader =
        new TopicReader(connection, List.of(connection.topics().name(type)))) {
      while (ids.size() < users) {
        if (System.nanoTime() > deadline) {
          throw new IllegalStateException("only " + ids.size() + " users have a " + type);
        }
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
          Object id = connection.reader().fields(record.value()).get("sessionId");
          ids.put(ByteBuffer.wrap(record.key()), UUID.fromString(id.toString()));
        }
      }
    }
    return ids;
  }
}
