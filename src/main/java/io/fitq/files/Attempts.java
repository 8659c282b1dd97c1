package io.fitq.files;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tells a person's second attempt in a wide table from the rest of their first. */
final class Attempts {
  /** Bounds the memory. The people who came first are forgotten. */
  private static final int MOST_PEOPLE = 200_000;

  private final Map<String, BitSet> answeredByPerson = new LinkedHashMap<>();
  private final RowCount again = new RowCount();
  private final RowCount unwatched = new RowCount();
  private final RowCount continued = new RowCount();

  /** Says whether a row answers an item that the person's attempt so far has answered. */
  boolean startsAnother(FileRow row, String trait, String user, BitSet answered) {
    if (answered.isEmpty()) {
      return false;
    }
    BitSet earlier = answeredByPerson.put(trait + "\n" + user, answered);
    if (answeredByPerson.size() > MOST_PEOPLE) {
      answeredByPerson.remove(answeredByPerson.keySet().iterator().next());
      unwatched.add(row.line());
    }
    if (earlier == null) {
      return false;
    }
    if (earlier.intersects(answered)) {
      again.add(row.line());
      return true;
    }
    answered.or(earlier);
    continued.add(row.line());
    return false;
  }

  void report(Source source) {
    again.report(source, "rows that answer a person's items again, each taken as a new attempt");
    continued.report(source, "rows that give further items of a person, taken as the same attempt");
    unwatched.warn(
        source,
        "rows past " + MOST_PEOPLE + " people, where a second attempt may be joined to the first",
        "sort the table by person");
  }
}
