package io.fitq.faults;

import java.util.List;
import java.util.stream.Stream;

/** The kinds of harm. docs/faults.md describes each. */
enum Fault {
  KILL,
  CRASH,
  PAUSE,
  DELETE_STATE,
  JOIN_AND_LEAVE,
  ROLLING_RESTART,
  FULL_DISK,
  UNWRITABLE_DISK,
  STUTTER,

  BROKER_RESTART,
  LEADER_KILL,
  COORDINATOR_KILL,
  BROKER_ROLL,
  INSTANCE_CUT,
  BROKER_CUT;

  private static final List<Fault> ON_THREE_BROKERS =
      List.of(LEADER_KILL, COORDINATOR_KILL, BROKER_ROLL, INSTANCE_CUT, BROKER_CUT);

  /** Returns all that suit so many brokers, but for the one that needs a set-up of its own. */
  static List<Fault> usual(boolean replicated) {
    return Stream.of(values())
        .filter(fault -> fault.suits(replicated) && fault != STUTTER)
        .toList();
  }

  boolean suits(boolean replicated) {
    return replicated ? this != BROKER_RESTART : !ON_THREE_BROKERS.contains(this);
  }
}
