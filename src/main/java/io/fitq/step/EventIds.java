package io.fitq.step;

import io.fitq.session.Digest;
import io.fitq.session.Limits;
import io.fitq.user.DigestLog;

/**
 * The ids of the events that have counted for one user on one trait.
 *
 * @param latestAt when the latest was added, in milliseconds since the epoch
 */
public record EventIds(DigestLog digests, long latestAt) {
  public static final EventIds NONE = new EventIds(DigestLog.EMPTY, 0);

  /** Returns the time before which they must not be dropped. */
  public long deadline() {
    return digests.isEmpty() ? 0 : latestAt + Limits.EVENT_ID_RETENTION.toMillis();
  }

  public boolean contains(String id) {
    return !digests.isEmpty() && digests.contains(Digest.of(id));
  }

  public EventIds plus(String id, long now) {
    return new EventIds(digests.plus(Digest.of(id)), now);
  }
}
