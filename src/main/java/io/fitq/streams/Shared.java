package io.fitq.streams;

import io.fitq.cluster.Connection;
import io.fitq.session.Traits;
import io.fitq.state.SettingsTable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;

/**
 * What all the tasks of one instance share.
 *
 * @param followed how far this instance has read what the second stages publish
 * @param caughtUpTo the time up to which every event, on every partition, has been applied
 */
record Shared(
    Connection connection,
    Traits traits,
    SettingsTable settings,
    Catalogs catalogs,
    Studies studies,
    RegistryWait registryWait,
    LivePartitions live,
    Waiters waiters,
    Map<TopicPartition, Long> followed,
    LongSupplier caughtUpTo,
    ProfileTopic profiles,
    Observer observer) {

  static Shared of(
      Connection connection,
      Traits traits,
      LongSupplier caughtUpTo,
      ProfileTopic profiles,
      Observer observer) {
    return new Shared(
        connection,
        traits,
        new SettingsTable(traits),
        new Catalogs(traits),
        new Studies(traits),
        new RegistryWait(),
        new LivePartitions(),
        new Waiters(),
        new ConcurrentHashMap<>(),
        caughtUpTo,
        profiles,
        observer);
  }
}
