package io.fitq.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fitq.step.Event;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of a log event ids, so that a log which is sent again counts once.
 *
 * <p>An id is a digest of what the row says, and of how many equal rows have come before it. So it
 * stays when the log is saved in another form, sorted, corrected elsewhere or extended. The service
 * remembers ids across an upgrade, so the way in which they are made must not change.
 */
public final class RowIds {
  /** The rows of one user on one trait that the service is sure to know again. */
  public static final int MOST_PER_USER = 10_000;

  private final String batch;
  private final MessageDigest sha256;
  private final DigestMap rowsOfUser = new DigestMap();
  private final DigestMap earliestOfUser = new DigestMap();
  private final DigestMap equalRows = new DigestMap();
  private @Nullable LogEntry firstPastLimit;
  private @Nullable LogEntry firstForget;

  /** Equal rows of two batches get different ids. */
  public RowIds(String batch) {
    this.batch = batch;
    try {
      this.sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Takes note of a row. It must see them all before the first gets its id. */
  public void survey(LogEntry entry) {
    if (firstForget == null && entry.event().type() == Event.Type.FORGET) {
      firstForget = entry;
    }
    long user = userOf(entry);
    if (rowsOfUser.merge(user, 1, Long::sum) > MOST_PER_USER && firstPastLimit == null) {
      firstPastLimit = entry;
    }
    Long time = entry.event().answeredAt();
    if (time != null) {
      earliestOfUser.merge(user, time, Math::min);
    }
  }

  /** Returns the first row with which a user has more than {@link #MOST_PER_USER}, or null. */
  public @Nullable LogEntry firstPastLimit() {
    return firstPastLimit;
  }

  /** Returns the first FORGET, or null. It erases the ids by which it could be known again. */
  public @Nullable LogEntry firstForget() {
    return firstForget;
  }

  /** Says whether nothing tells this row from an equal one of another day. */
  public boolean isUndated(LogEntry entry) {
    return entry.event().eventId() == null && timeOf(entry) == 0;
  }

  /** Returns the row's event with an id. Call it once for each row, in order. */
  public Event identified(LogEntry entry) {
    Event event = entry.event();
    if (event.eventId() != null || event.type() == Event.Type.FORGET) {
      return event;
    }
    Double difficulty = event.difficulty();
    byte[] digest =
        digest(
            batch,
            entry.user(),
            event.trait(),
            event.type(),
            answerOf(event),
            // Java's text of a double depends on its version, and -0 is 0.
            difficulty == null ? null : Long.valueOf(Double.doubleToLongBits(difficulty + 0.0)),
            event.versus() == null ? event.itemId() : event.itemId() + "\n" + event.versus(),
            event.sessionId(),
            event.step(),
            timeOf(entry));
    long number = equalRows.merge(ByteBuffer.wrap(digest).getLong(), 1, Long::sum);
    String id = HexFormat.of().formatHex(digest, 0, 16) + "-" + number;
    return event.withEventId(id);
  }

  /** A rating stands for itself, whether or not --yes-from has given it a yes or no. */
  private static @Nullable Object answerOf(Event event) {
    Double rating = event.rating();
    if (rating != null) {
      return Double.doubleToLongBits(rating + 0.0);
    }
    return event.tie() ? "tie" : event.response();
  }

  /** A START or CLOSE may lack a time where the responses have one, and is then dated by them. */
  private long timeOf(LogEntry entry) {
    Long own = entry.event().answeredAt();
    return own != null ? own : earliestOfUser.get(userOf(entry));
  }

  private long userOf(LogEntry entry) {
    return ByteBuffer.wrap(digest(entry.user(), entry.event().trait())).getLong();
  }

  private byte[] digest(@Nullable Object... parts) {
    StringBuilder text = new StringBuilder();
    for (Object part : parts) {
      String word = part == null ? "" : part.toString();
      text.append(word.length()).append(':').append(word);
    }
    return sha256.digest(text.toString().getBytes(UTF_8));
  }
}
