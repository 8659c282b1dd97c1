package io.fitq.cli;

import io.fitq.inference.Outcome;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Pieces of text that several commands print. */
final class Text {
  private Text() {}

  /** Keeps users' text from breaking a line or steering the terminal. */
  static String printable(@Nullable String text) {
    return String.valueOf(text).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }

  /** Returns the counts in brackets, to follow their total. */
  static String outcomes(Map<Outcome, Integer> counts) {
    return counts.isEmpty()
        ? ""
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", " (", ")"));
  }
}
