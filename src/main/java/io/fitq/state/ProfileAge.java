package io.fitq.state;

import io.fitq.session.Profile;
import java.time.Duration;

/**
 * What decides when a stored profile is dropped. Times are in milliseconds.
 *
 * @param arrivedAt when its latest response arrived
 * @param retention the trait's at that time, which holds if the trait is not configured any more
 */
record ProfileAge(long arrivedAt, long retention) {
  static final long USUAL_RETENTION = Duration.ofDays(365).toMillis();

  private static final long DAY = Duration.ofDays(1).toMillis();

  /**
   * Infers the age from the deadline that format 2 stored. The retention behind it was today's or
   * the default, if either fits the time of the latest response. Otherwise it is taken to be the
   * shorter of the two, which drops no profile early.
   */
  static ProfileAge ofDeadline(long deadline, Profile profile, long today) {
    long answeredAt = profile.updatedAt().toEpochMilli();
    long since = deadline - answeredAt;
    long retention =
        Math.abs(since - today) < DAY
            ? today
            : Math.abs(since - USUAL_RETENTION) < DAY
                ? USUAL_RETENTION
                : Math.min(today, USUAL_RETENTION);
    long arrivedAt = Math.max(answeredAt, deadline - retention);
    return new ProfileAge(arrivedAt, Math.max(0, deadline - arrivedAt));
  }
}
