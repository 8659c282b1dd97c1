package io.fitq.files;

import io.fitq.step.Event;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Refuses a log whose rows record that something happened, and not which of two answers was given.
 */
final class AnswerBalance {
  /** So many equal answers are no accident. */
  private static final int MOST_ALL_ALIKE = 100;

  /** Bounds the memory: only so many pairs of a user and an item are watched. */
  private static final int MOST_PAIRS = 20_000;

  /** How many times more often an answer must come late than first, to be only a sequel. */
  private static final int SEQUEL_ODDS = 20;

  private final Set<List<String>> pairs = new HashSet<>();

  // Each counts noes and then yeses.
  private final long[] all = new long[2];
  private final long[] first = new long[2];
  private final long[] later = new long[2];

  void see(LogEntry entry) {
    Event event = entry.event();
    // A log of pairs may well name each winner first.
    if (event.response() == null || event.versus() != null) {
      return;
    }
    int answer = event.response() ? 1 : 0;
    all[answer]++;
    if (event.itemId() != null && pairs.size() < MOST_PAIRS) {
      (pairs.add(List.of(entry.user(), event.trait(), event.itemId())) ? first : later)[answer]++;
    }
  }

  void check(Source source) {
    for (int rare = 0; rare < 2; rare++) {
      String word = rare == 1 ? "yes" : "no";
      String other = rare == 1 ? "no" : "yes";
      if (all[rare] == 0 && all[1 - rare] > MOST_ALL_ALIKE) {
        throw source.error(
            "all its %s responses are a %s, so any result would only count rows; a log must also hold the times when the answer was %s"
                .formatted(all[1 - rare], other, word));
      }
      if (later[rare] > SEQUEL_ODDS * (first[rare] + 1)
          && first[1 - rare] > SEQUEL_ODDS * (first[rare] + 1)) {
        throw source.error(
            "nearly every %s follows a %s by the same user to the same item, as a like follows a click, so both would count; keep one row for each time that an item was shown"
                .formatted(word, other));
      }
    }
  }
}
