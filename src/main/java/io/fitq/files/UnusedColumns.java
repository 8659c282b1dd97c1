package io.fitq.files;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers the columns that a reader passes over, to name them once. */
final class UnusedColumns {
  /** JSON objects can bring new keys without end. */
  private static final int MOST_KEPT = 1000;

  private final List<String> expected;
  private final Set<String> headings = new LinkedHashSet<>();

  /** The expected ones go without saying. */
  UnusedColumns(List<String> expected) {
    this.expected = expected;
  }

  void add(Header header) {
    header.otherHeadings().forEach(this::add);
  }

  void add(String heading) {
    if (headings.size() < MOST_KEPT && !expected.contains(heading)) {
      headings.add(heading);
    }
  }

  void report(Source source) {
    if (!headings.isEmpty()) {
      source.note("columns that are not used: " + Cells.list(headings));
    }
  }
}
