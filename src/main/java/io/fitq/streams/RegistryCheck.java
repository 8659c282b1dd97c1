package io.fitq.streams;

import io.fitq.cluster.Connection;
import io.fitq.wire.RecordType;

/** Takes the wait for the schema registry out of the topology's set-up, as a step of its own. */
public final class RegistryCheck {
  private RegistryCheck() {}

  /** Returns once the registry answers, however long it is down. A refusal is thrown. */
  public static void await(Connection connection) {
    RegistryWait.outOutage(() -> connection.writer().prepare(RecordType.QUERY));
  }
}
