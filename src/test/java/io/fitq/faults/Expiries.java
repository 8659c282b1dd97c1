package io.fitq.faults;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The estimates that no event caused, and when such a one is allowed. */
final class Expiries {
  /** Where an event has no receipt, its time is the stamp from a moment before it was readable. */
  private static final long SLACK_MILLIS = 1000;

  private final Duration idleTimeout;
  private final Map<String, Seen> bySession = new HashMap<>();

  /** A null time-out allows no expiry. */
  Expiries(Duration idleTimeout) {
    this.idleTimeout = idleTimeout;
  }

  /** Returns false if the session has one already. */
  boolean add(Seen expiry) {
    return bySession.putIfAbsent(expiry.sessionId(), expiry) == null;
  }

  /** Returns a session's expiry and counts it as explained, or returns null. */
  Seen take(String sessionId) {
    return bySession.remove(sessionId);
  }

  Collection<Seen> unexplained() {
    return bySession.values();
  }

  /**
   * Returns what is wrong with the time of an expiry, or null.
   *
   * @param activeAt when the session last moved on
   * @param nextEventAt when the user's first event that came too late for it could be read
   */
  String checkTime(Seen expiry, long activeAt, long nextEventAt) {
    if (idleTimeout == null || expiry.time() < activeAt + idleTimeout.toMillis()) {
      return "a false EXPIRED: the session was not idle";
    }
    return nextEventAt < activeAt + idleTimeout.toMillis() - SLACK_MILLIS
        ? "a false EXPIRED: it overtook an event"
        : null;
  }
}
