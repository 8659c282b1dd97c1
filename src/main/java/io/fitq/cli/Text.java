package io.fitq.cli;

import org.jspecify.annotations.Nullable;

/** Lets a command name {@link io.fitq.report.Text} without an import. */
final class Text {
  private Text() {}

  static String printable(@Nullable String text) {
    return io.fitq.report.Text.printable(text);
  }
}
