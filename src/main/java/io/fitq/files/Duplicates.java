package io.fitq.files;

import io.fitq.files.LogEntry.Owner;
import io.fitq.step.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds, among entries in time order, a response that was logged twice. Nobody answers one question
 * twice in an instant. But a time may be a whole day's, or that of an upload of many responses.
 */
final class Duplicates implements Consumer<LogEntry> {
  /** More entries than this share a time only if it is that of an upload. */
  private static final int MOST_HELD = 10_000;

  private static final long MINUTE = 60_000;

  private record Asked(
      Owner owner, @Nullable String item, @Nullable String versus, @Nullable Double difficulty) {
    static Asked of(LogEntry entry) {
      return new Asked(
          entry.owner(),
          entry.event().itemId(),
          entry.event().versus(),
          entry.event().difficulty());
    }
  }

  private final Source source;
  private final Consumer<LogEntry> next;
  private final List<LogEntry> held = new ArrayList<>();
  private final RowCount doubled = new RowCount();
  private @Nullable Long instant;
  private boolean hasSeconds;
  private boolean upload;

  Duplicates(Source source, Consumer<LogEntry> next) {
    this.source = source;
    this.next = next;
  }

  @Override
  public void accept(LogEntry entry) {
    Long time = entry.event().answeredAt();
    if (!Objects.equals(time, instant)) {
      release();
      instant = time;
      upload = false;
    } else if (held.size() == MOST_HELD) {
      upload = true;
      release();
    }
    hasSeconds |= time != null && time % MINUTE != 0;
    if (time == null || !hasSeconds) {
      next.accept(entry);
    } else {
      held.add(entry);
    }
  }

  void finish() {
    release();
    doubled.report(source, "rows left out, as they repeat a row's user, question, answer and time");
  }

  private void release() {
    if (held.size() > 1) {
      Map<Owner, Set<Asked>> questions =
          held.stream()
              .map(Asked::of)
              .collect(Collectors.groupingBy(Asked::owner, Collectors.toSet()));
      Map<Asked, LogEntry> firsts = new HashMap<>();
      for (LogEntry entry : held) {
        boolean alone = !upload && Objects.requireNonNull(questions.get(entry.owner())).size() == 1;
        LogEntry first = isPlain(entry.event()) ? firsts.putIfAbsent(Asked.of(entry), entry) : null;
        if (first == null || !isDouble(first, entry, alone)) {
          next.accept(entry);
        }
      }
    } else {
      held.forEach(next);
    }
    held.clear();
  }

  /** An id or a step tells the service itself whether two responses are one. */
  private static boolean isPlain(Event event) {
    return event.type() == Event.Type.RESPONSE
        && event.eventId() == null
        && event.step() == null
        && (event.itemId() != null || event.difficulty() != null);
  }

  /** Among an upload's many responses, a difficulty may well come up again. */
  private boolean isDouble(LogEntry first, LogEntry entry, boolean alone) {
    boolean agree = first.event().said().equals(entry.event().said());
    if (alone && !agree) {
      throw source.error(
          entry.line(),
          "user %s gives another answer than on line %s, to the same question at the same time; if the rows are different kinds of event, such as a click and a like, keep one row for each thing that was shown"
              .formatted(Cells.quote(entry.user()), first.line()));
    }
    boolean twice = agree && (alone || entry.event().itemId() != null);
    if (twice) {
      doubled.add(entry.line());
    }
    return twice;
  }
}
