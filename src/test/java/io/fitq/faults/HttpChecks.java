package io.fitq.faults;

import io.fitq.wire.RecordType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
   */
  record Answer(String userId, String call, Seen shown) {}

  /** When an output was first made, and the offset of the last event that gave it. */
  private record Made(long firstAt, long lastOffset) {}

  private final List<Answer> answers;
  private final Set<String> callers = new HashSet<>();
  private final Map<Seen, Made> committed = new HashMap<>();
  private final Map<String, Seen> outputOfCall = new HashMap<>();
  private final Map<String, Long> offsetOfCall = new HashMap<>();

  /** Each user's answers are in order, and the user asked only once the last had come. */
  HttpChecks(List<Answer> answers) {
    this.answers = answers;
    answers.forEach(answer -> callers.add(answer.userId()));
  }

  /**
   * Takes a committed output or profile. Without an event of its own, the offset is the largest.
   */
  void committed(Seen seen, long eventOffset) {
    if (callers.contains(seen.userId())) {
      committed.merge(
          seen.at(0),
          new Made(seen.time(), eventOffset),
          (a, b) -> new Made(Math.min(a.firstAt, b.firstAt), Math.max(a.lastOffset, b.lastOffset)));
    }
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
      String problem =
          answer.call() == null
              ? checkLookUp(answer.shown(), confirmed.getOrDefault(answer.userId(), -1L))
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
    Made made = committed.get(shown.at(0));
    if (made == null) {
      return "what was never committed";
    }
    if (made.firstAt() > shown.time()) {
      return "what was rolled back and made again";
    }
    return made.lastOffset() < confirmedOffset ? "an older state than it had confirmed" : null;
  }
}
