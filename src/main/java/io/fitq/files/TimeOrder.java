package io.fitq.files;

import io.fitq.files.LogEntry.Owner;
import io.fitq.step.Event;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Passes a log's entries on in the order of their times. Those without a time keep their place
 * among their user's, which is known only if the file is in order.
 */
final class TimeOrder implements Consumer<LogEntry>, AutoCloseable {
  /** Bounds the memory of the watch on each user's order. */
  private static final int MOST_USERS = 100_000;

  private final Source source;
  private final Consumer<LogEntry> next;
  private final ExternalSort sorted;
  private final Map<Owner, Long> latest = new HashMap<>();
  private final RowCount backwards = new RowCount();

  /** The steps forwards in time, less those backwards, between the rows of one user. */
  private long forwardsLead;

  private boolean forgotUsers;

  /** The first line without a time that must follow a timed one; 0 while there is none. */
  private long pinned;

  TimeOrder(Source source, int mostHeld, Consumer<LogEntry> next) {
    this.source = source;
    this.next = next;
    this.sorted = new ExternalSort(() -> forwardsLead < 0, mostHeld);
  }

  @Override
  public void accept(LogEntry entry) {
    Long time = entry.event().answeredAt();
    Owner owner = entry.owner();
    if (time != null) {
      watch(owner, time, entry.line());
    } else if (pinned == 0 && mayFollowATimedEntry(entry.event(), owner)) {
      pinned = entry.line();
      refuseIfUnsortable();
      sorted.drain(next);
    }
    refuseIfUnsortable();
    if (time == null || pinned != 0) {
      next.accept(entry);
    } else {
      sorted.add(entry);
    }
  }

  /** Passes on the entries that have been held back. */
  void finish() {
    backwards.report(
        source,
        "rows count in the order of their times; rows dated before their user's previous one");
    sorted.drain(next);
  }

  @Override
  public void close() {
    sorted.close();
  }

  private boolean mayFollowATimedEntry(Event event, Owner owner) {
    return latest.containsKey(owner)
        || (event.type() == Event.Type.FORGET && !latest.isEmpty())
        || (forgotUsers && event.type() != Event.Type.RESPONSE);
  }

  private void watch(Owner owner, long time, long line) {
    if (latest.size() >= MOST_USERS) {
      latest.clear();
      forgotUsers = true;
    }
    long before = Objects.requireNonNullElse(latest.put(owner, time), time);
    forwardsLead += Long.signum(time - before);
    if (time < before) {
      backwards.add(line);
    }
  }

  private void refuseIfUnsortable() {
    if (pinned != 0 && !backwards.isEmpty()) {
      throw source.error(
          pinned,
          "it has no time, so it has no place in a log whose times run backwards; give every row a time, or sort the file by time");
    }
  }
}
