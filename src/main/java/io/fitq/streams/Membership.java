package io.fitq.streams;

import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Whether this instance can count on still being in its consumer group. An instance that is cut off
 * or frozen keeps its tasks and their stores, while another one takes over and moves on. So the
 * coordinator's word is trusted only for less time than the group needs to give up on a member.
 *
 * <p>All times are those of {@link System#nanoTime}.
 */
final class Membership {
  private final Duration trust;

  /** A static member that has come back is listed by its old name, so absence alone says little. */
  private final Set<String> everListed = new HashSet<>();

  private long latestAsked;
  private volatile long trustedUntil;

  /** Takes the Streams properties. */
  Membership(Map<String, Object> properties, long now) {
    long session = millis(properties, ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG);
    long heartbeat = millis(properties, ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG);
    // The time-out runs from the last heartbeat, which may be an interval old. Another is spare.
    this.trust = Duration.ofMillis(Math.max(session - 2 * heartbeat, (session - heartbeat) / 2));
    this.latestAsked = now;
    this.trustedUntil = now;
  }

  /** Returns how long an answer of the coordinator holds. */
  Duration trust() {
    return trust;
  }

  boolean holdsAt(long now) {
    return now - trustedUntil < 0;
  }

  synchronized void joined(long now) {
    latestAsked = now;
    trustedUntil = now + trust.toNanos();
  }

  /**
   * Takes an answer of the coordinator. It counts from when it was asked for, since it may have
   * been held up on its way.
   *
   * @param own the client ids of this instance's consumers
   * @param listed the client ids of the group's members
   */
  synchronized void heard(long askedAt, Set<String> own, Set<String> listed) {
    if (askedAt - latestAsked < 0) {
      return;
    }
    latestAsked = askedAt;
    everListed.addAll(listed);
    everListed.retainAll(own);
    trustedUntil = listed.containsAll(everListed) ? askedAt + trust.toNanos() : askedAt;
  }

  private static long millis(Map<String, Object> properties, String key) {
    Object value =
        Stream.of(StreamsConfig.mainConsumerPrefix(key), StreamsConfig.consumerPrefix(key), key)
            .filter(properties::containsKey)
            .findFirst()
            .map(properties::get)
            .orElseGet(() -> StreamsDefaults.properties().get(key));
    return Long.parseLong(String.valueOf(value).strip());
  }
}
