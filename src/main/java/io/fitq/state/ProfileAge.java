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
   * Infers the age from the deadline that format 2 stored. The retention behind it was today's if
   * that fits the time of the latest response, and is otherwise taken to have been the default.
   */
  static ProfileAge ofDeadline(long deadline, Profile profile, long today) {
    long answeredAt = profile.updatedAt().toEpochMilli();
    boolean fits = Math.abs(deadline - today - answeredAt) < DAY;
    long retention = fits ? today : Math.min(today, USUAL_RETENTION);
    long arrivedAt = Math.max(answeredAt, deadline - retention);
    return new ProfileAge(arrivedAt, Math.max(0, deadline - arrivedAt));
  }
}
