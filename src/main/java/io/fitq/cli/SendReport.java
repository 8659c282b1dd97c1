package io.fitq.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.cluster.Receipts;
import io.fitq.cluster.Receipts.Rejected;
import io.fitq.files.CheckedLog;
import io.fitq.files.LogEntry;
import io.fitq.files.RowIds;
import io.fitq.report.Report;
import io.fitq.report.Text;
import io.fitq.session.Refusal.Reason;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Says what the service did with a log's events. */
final class SendReport {
  private final Map<String, Rejected> rejected;
  private final BitSet repeats;
  private final int applied;
  private final int forgets;
  private final int waiting;
  private final boolean serviceRuns;
  private final Map<String, LogEntry> firstRejected = new HashMap<>();
  private int undatedRepeats;
  private long firstUndatedRepeat;

  SendReport(CheckedLog log, RowIds ids, int forgets, Receipts receipts, boolean serviceRuns) {
    this.rejected = new TreeMap<>(receipts.rejected());
    Rejected duplicates = rejected.remove(Reason.DUPLICATE.name());
    this.repeats = duplicates == null ? new BitSet() : duplicates.events();
    this.applied = receipts.answers() - repeats.cardinality() - rejections();
    this.forgets = forgets;
    this.waiting = Math.toIntExact(log.events()) - forgets - receipts.answers();
    this.serviceRuns = serviceRuns;
    if (applied < receipts.answers()) {
      AtomicInteger number = new AtomicInteger();
      log.forEach(entry -> locate(entry, number.getAndIncrement(), ids));
    }
  }

  /**
   * A log usually goes on after a certificate, so it is no failure that a session has ended, unless
   * nothing else happened.
   */
  boolean isFailure() {
    boolean onlyEnded = rejected.keySet().stream().allMatch(Reason.SESSION_ENDED.name()::equals);
    return (serviceRuns && waiting > 0)
        || !onlyEnded
        || (!rejected.isEmpty() && applied == 0 && repeats.isEmpty());
  }

  void fill(Report report) {
    ObjectNode json = report.json().put("serviceRuns", serviceRuns).put("applied", applied);
    json.put("repeats", repeats.cardinality()).put("forgets", forgets).put("waiting", waiting);
    ObjectNode reasons = json.putObject("rejected");
    if (!serviceRuns) {
      report.say(
          "no service is running, so none has been applied; they wait in the topic. Once a service"
              + " runs, send the log again to see what became of them");
      return;
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "applied: %d; repeats, which had counted before: %d; rejected: %d"
            .formatted(applied, repeats.cardinality(), rejections()));
    rejected.forEach(
        (reason, alike) -> {
          reasons.put(reason, alike.events().cardinality());
          lines.add(describe(reason, alike));
        });
    if (forgets > 0) {
      lines.add("FORGETs, for which the service gives no output: " + forgets);
    }
    if (waiting > 0) {
      lines.add("not answered, since the service has stopped or is far behind: " + waiting);
    }
    report.say(String.join("\n", lines));
  }

  /** Returns what to do if the repeats were in fact new answers, unless times rule that out. */
  List<String> warnings() {
    return undatedRepeats == 0
        ? List.of()
        : List.of(
            ("rows without a time that equal rows sent before, and so did not count again: %d, the"
                    + " first on line %d. If they are new answers, send those rows with --batch NAME")
                .formatted(undatedRepeats, firstUndatedRepeat));
  }

  private int rejections() {
    return rejected.values().stream().mapToInt(alike -> alike.events().cardinality()).sum();
  }

  private void locate(LogEntry entry, int number, RowIds ids) {
    if (repeats.get(number) && ids.isUndated(entry) && undatedRepeats++ == 0) {
      firstUndatedRepeat = entry.line();
    }
    rejected.forEach(
        (reason, alike) -> {
          if (alike.events().get(number)) {
            firstRejected.putIfAbsent(reason, entry);
          }
        });
  }

  private String describe(String reason, Rejected alike) {
    LogEntry first = Objects.requireNonNull(firstRejected.get(reason));
    return Text.printable(
        "%s: %d, the first on line %d (user %s, trait %s): %s"
            .formatted(
                reason,
                alike.events().cardinality(),
                first.line(),
                first.user(),
                first.event().trait(),
                alike.message()));
  }
}
