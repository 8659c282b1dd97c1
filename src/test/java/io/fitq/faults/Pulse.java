package io.fitq.faults;

import java.util.Arrays;

/** How promptly the partitions answer, as the users see it. Times are from nanoTime. */
final class Pulse {
  /**
   * The worst of a period, in seconds.
   *
   * @param silence the longest gap between two answers of one partition
   * @param delay the longest time from sending an event to reading its committed output
   */
  record Worst(double silence, double delay) {}

  private final long[] lastOutput;
  private final long[] newestAnswered;
  private long longestSilence;
  private long longestDelay;

  Pulse(int partitions, long now) {
    lastOutput = new long[partitions];
    newestAnswered = new long[partitions];
    Arrays.fill(lastOutput, now);
    Arrays.fill(newestAnswered, now);
  }

  synchronized void answered(int partition, long eventSentAt, long now) {
    longestSilence = Math.max(longestSilence, now - lastOutput[partition]);
    longestDelay = Math.max(longestDelay, now - eventSentAt);
    lastOutput[partition] = now;
    newestAnswered[partition] = Math.max(newestAnswered[partition], eventSentAt);
  }

  /** Says whether every partition has answered an event that was sent after this time. */
  synchronized boolean allAnsweredSince(long time) {
    return Arrays.stream(newestAnswered).allMatch(sentAt -> sentAt > time);
  }

  /** Returns the worst of the silences and delays that have ended since the last call. */
  synchronized Worst takeWorst() {
    Worst worst = new Worst(longestSilence / 1e9, longestDelay / 1e9);
    longestSilence = 0;
    longestDelay = 0;
    return worst;
  }
}
