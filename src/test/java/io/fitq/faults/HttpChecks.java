package io.fitq.faults;

import io.fitq.wire.RecordType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Holds what HTTP showed to what was committed. An event that is rolled back is applied again, most
 * often with the same output. So equal values are not enough: the committed output must also have
 * been made before the answer arrived.
 */
final class HttpChecks {
  /**
   * One answer over HTTP.
   *
   * @param call the id that a posted event carried; null for a look-up
   * @param shown stamped with the time of its arrival; null for the answer to a FORGET
   * @param error the status and body of an answer that no run should get, or else null
   */
  record Answer(String userId, String call, Seen shown, String error) {}

  private static final long BEFORE_ALL = -1;

  private final List<Answer> answers;
  private final Set<String> callers = new HashSet<>();

  /** For each state, the offsets of the events after which it held, and when they were applied. */
  private final Map<Seen, TreeMap<Long, Long>> committed = new HashMap<>();

  private final Map<String, Long> lastOffsetOfSession = new HashMap<>();
  private final Map<String, Seen> outputOfCall = new HashMap<>();
  private final Map<String, Long> offsetOfCall = new HashMap<>();

  /** Each user's answers are in order, and the user asked only once the last had come. */
  HttpChecks(List<Answer> answers) {
    this.answers = answers;
    answers.forEach(answer -> callers.add(answer.userId()));
    for (String userId : callers) {
      committed(Seen.nothing(RecordType.QUERY, userId, 0), BEFORE_ALL);
      committed(Seen.nothing(RecordType.PROFILE, userId, 0), BEFORE_ALL);
    }
  }

  /** Takes what a look-up may show after this event: an output, a profile, or nothing. */
  void committed(Seen seen, long eventOffset) {
    if (callers.contains(seen.userId())) {
      committed.computeIfAbsent(seen.at(0), key -> new TreeMap<>()).put(eventOffset, seen.time());
      if (seen.type() == RecordType.QUERY) {
        lastOffsetOfSession.merge(seen.sessionId(), eventOffset, Math::max);
      }
    }
  }

  /** Takes an estimate that no event caused. Give it the session's queries first. */
  void expired(Seen expiry) {
    committed(expiry, lastOffsetOfSession.getOrDefault(expiry.sessionId(), BEFORE_ALL));
  }

  /** Takes a committed event that was posted, with its output, if any. */
  void posted(String call, long offset, Seen output) {
    offsetOfCall.put(call, offset);
    outputOfCall.put(call, output);
  }

  List<String> violations() {
    List<String> violations = new ArrayList<>();
    Map<String, Long> confirmed = new HashMap<>();
    for (Answer answer : answers) {
      if (answer.error() != null) {
        violations.add("HTTP answered " + answer.error() + " to " + answer.userId());
        continue;
      }
      String problem =
          answer.call() == null
              ? checkLookUp(answer.shown(), confirmed.getOrDefault(answer.userId(), BEFORE_ALL))
              : checkPost(answer);
      if (problem != null) {
        violations.add("HTTP showed " + problem + ": " + answer);
      } else if (answer.call() != null
          && (answer.shown() == null || answer.shown().type() != RecordType.REJECTION)) {
        confirmed.put(answer.userId(), offsetOfCall.get(answer.call()));
      }
    }
    return violations;
  }

  private String checkPost(Answer answer) {
    if (!offsetOfCall.containsKey(answer.call())) {
      return "the answer to an event that was lost";
    }
    Seen shown = answer.shown();
    Seen output = outputOfCall.get(answer.call());
    if (shown == null && output == null) {
      return null;
    }
    if (shown == null || output == null || !shown.at(0).equals(output.at(0))) {
      return "what was never committed";
    }
    return output.time() > shown.time() ? "what was rolled back and made again" : null;
  }

  private String checkLookUp(Seen shown, long confirmedOffset) {
    TreeMap<Long, Long> held = committed.get(shown.at(0));
    if (held == null) {
      return "what was never committed";
    }
    if (held.firstEntry().getValue() > shown.time()) {
      return "what was rolled back and made again";
    }
    Map.Entry<Long, Long> since = held.ceilingEntry(confirmedOffset);
    return since == null || since.getValue() > shown.time()
        ? "an older state than it had confirmed"
        : null;
  }
}
