package io.fitq.bench;

import io.fitq.cluster.Connection;
import io.fitq.session.Traits;
import io.fitq.state.Place;
import io.fitq.state.SessionStore;
import io.fitq.state.SettingsTable;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/**
 * Writes the changelog that a workload's head starts would have left once it was compacted. Sending
 * the events themselves would take most of an hour for a million users.
 */
final class OpenedSessions {
  private OpenedSessions() {}

  static void write(Connection connection, String changelog, Workload workload) {
    SettingsTable settings = new SettingsTable(Traits.of(Map.of()));
    Map<Integer, Session> byScript = new HashMap<>();
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(Workload.IN_BULK)) {
      SessionStore[] stores = new SessionStore[Rig.PARTITIONS];
      for (int partition = 0; partition < stores.length; partition++) {
        Changelog log = new Changelog(producer, changelog, partition);
        stores[partition] = new SessionStore(log, settings, 1 << 20);
      }
      for (int user = 0; user < workload.users(); user++) {
        byte[] key = Workload.key(user);
        stores[BuiltInPartitioner.partitionForKey(key, stores.length)].save(
            new String(key, StandardCharsets.UTF_8),
            Event.DEFAULT_TRAIT,
            null,
            UserState.of(
                byScript.computeIfAbsent(workload.script(user), script -> opened(workload, script)),
                null),
            new Place(0, 0, 0),
            System.currentTimeMillis());
      }
    }
  }

  private static Session opened(Workload workload, int user) {
    StepContext around =
        new StepContext("anyone", Pairs.PAPER, null, System.currentTimeMillis(), UUID::randomUUID);
    Session session = null;
    for (int step = 0; step < workload.nextStep(user); step++) {
      session =
          Sessions.step(UserState.of(session, null), workload.event(user, step), around).session();
    }
    return session;
  }

  /** A store that keeps nothing, and sends on what it is given. */
  private static final class Changelog extends InMemoryKeyValueStore {
    private final Producer<byte[], byte[]> producer;
    private final int partition;

    Changelog(Producer<byte[], byte[]> producer, String topic, int partition) {
      super(topic);
      this.producer = producer;
      this.partition = partition;
    }

    @Override
    public void put(Bytes key, byte[] value) {
      producer.send(new ProducerRecord<>(name(), partition, key.get(), value));
    }
  }
}
