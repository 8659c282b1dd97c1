package io.fitq.faults;

import io.fitq.step.Event;
import io.fitq.wire.RecordType;
import java.util.HashSet;
import java.util.Set;

/**
 * One user's events replayed, and what each must have yielded. A method that judges returns what is
 * wrong, or null.
 */
abstract class Oracle {
  private final Set<String> allSessionIds;
  private final Expiries expiries;
  private final Set<String> countedIds = new HashSet<>();

  Oracle(Set<String> allSessionIds, Expiries expiries) {
    this.allSessionIds = allSessionIds;
    this.expiries = expiries;
  }

  /** Returns the id of the open session, or null. */
  abstract String openSession();

  /** Returns when the open session last moved on. */
  abstract long activeAt();

  /** Applies an event, and judges its output. */
  abstract String check(Event event, long sentAt, Seen seen);

  /** Ends the open session, and judges the estimate that says so. */
  abstract String expire(Seen expiry);

  abstract String forget();

  /** Returns the user's profile as it was last published, or null. */
  Seen profile() {
    return null;
  }

  /** Says whether an event with this one's id has counted. No user is erased who sends ids. */
  final boolean hasCounted(Event event) {
    return countedIds.contains(event.eventId());
  }

  /** Says whether a START met the open session, which it may do any number of times. */
  final boolean onlyRepeatsQuery(Event event, Seen seen) {
    return event.type() == Event.Type.START
        && seen.type() == RecordType.QUERY
        && seen.sessionId().equals(openSession());
  }

  /** Judges the output of an event that is no repeat, which could be read at that time. */
  final String checkNew(Event event, long sentAt, long readableAt, Seen seen) {
    String wrongExpiry = isOverIn(seen) ? expireBefore(readableAt) : null;
    if (event.eventId() != null && seen.type() != RecordType.REJECTION) {
      countedIds.add(event.eventId());
    }
    String wrongOutput = check(event, sentAt, seen);
    return wrongExpiry != null ? wrongExpiry : wrongOutput;
  }

  /** Says whether the service, by this output, takes the user's session to be over. */
  private boolean isOverIn(Seen seen) {
    return seen.type() == RecordType.REJECTION
        ? "SESSION_ENDED".equals(seen.verdict())
        : !seen.sessionId().equals(openSession());
  }

  /** Ends the open session if it has an expiry, and judges that. */
  final String expireBefore(long nextEventAt) {
    Seen expiry = openSession() == null ? null : expiries.take(openSession());
    if (expiry == null) {
      return null;
    }
    String wrongTime = expiries.checkTime(expiry, activeAt(), nextEventAt);
    String wrongValue = expire(expiry);
    if (wrongTime == null && wrongValue == null) {
      return null;
    }
    return (wrongTime != null ? wrongTime : "a false EXPIRED: " + wrongValue) + ", in " + expiry;
  }

  /** Says whether no session of any user has had this id. */
  final boolean isNew(String sessionId) {
    return allSessionIds.add(sessionId);
  }
}
