package io.fitq.report;

import io.fitq.inference.Outcome;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pieces of text that several commands print. */
public final class Text {
  private Text() {}

  /** Keeps users' text from breaking a line or steering the terminal. */
  public static String printable(@Nullable String text) {
    return String.valueOf(text).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }

  /** Returns the counts in brackets, to follow their total. */
  public static String outcomes(Map<Outcome, Integer> counts) {
    return counts.isEmpty()
        ? ""
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", " (", ")"));
  }

  /** Prints these settings as "key value, key value". */
  static String describe(Settings settings, Setting<?>... shown) {
    Map<String, String> text = settings.toText();
    return Stream.of(shown)
        .map(setting -> setting.key() + " " + text.get(setting.key()))
        .collect(Collectors.joining(", "));
  }
}
