package io.fitq.files;

import java.util.Map;
import java.util.stream.Collectors;

/** Tells the user which of their headings a reader took for its own columns. */
final class Recognised {
  private Recognised() {}

  static void report(Source source, Map<Column, String> headings) {
    if (!headings.isEmpty()) {
      source.note(
          headings.entrySet().stream()
              .map(entry -> Cells.quote(entry.getValue()) + " as " + entry.getKey().name())
              .collect(Collectors.joining(", ", "read ", "; --column changes that")));
    }
  }
}
