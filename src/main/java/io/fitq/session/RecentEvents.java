package io.fitq.session;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** 64-bit digests of the latest event ids of one user on one trait, newest first. */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
public record RecentEvents(long[] digests) {
  public static final RecentEvents NONE = new RecentEvents(new long[0]);

  boolean contains(@Nullable String eventId) {
    if (eventId != null) {
      long wanted = digest(eventId);
      for (long digest : digests) {
        if (digest == wanted) {
          return true;
        }
      }
    }
    return false;
  }

  RecentEvents plus(@Nullable String eventId) {
    if (eventId == null) {
      return this;
    }
    long[] kept = new long[Math.min(digests.length + 1, Limits.EVENT_ID_WINDOW)];
    kept[0] = digest(eventId);
    System.arraycopy(digests, 0, kept, 1, kept.length - 1);
    return new RecentEvents(kept);
  }

  private static long digest(String eventId) {
    return Digest.of(eventId.getBytes(StandardCharsets.UTF_8));
  }
}
