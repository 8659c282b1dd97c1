package io.fitq.files;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spells the flags that messages recommend, so that they can be pasted into a shell. */
final class Flags {
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_.,:=/@+-]+");

  /** Headings match whatever their punctuation, so what a flag cannot carry may go. */
  private static final Pattern AWKWARD = Pattern.compile("[,'=\\p{Cntrl}\\uFFFF]");

  private Flags() {}

  static String column(Column column, String heading) {
    return flag("--column", column.name() + "=" + tame(heading));
  }

  /** Offers both ways out for a heading that may or may not give a column. */
  static String nameOrIgnore(Column column, String heading) {
    return "add " + column(column, heading) + "; if not, add " + ignore(List.of(heading));
  }

  static String ignore(Collection<String> headings) {
    return flag(
        "--ignore-columns", headings.stream().map(Flags::tame).collect(Collectors.joining(",")));
  }

  static String skipLines(FileRow row, String lines) {
    Vocabulary words = row.header().vocabulary();
    return flag(
        "--skip-lines", (row.source().hints().isMain(words) ? "" : words.kind() + ":") + lines);
  }

  static String skipLine(FileRow row) {
    return skipLines(row, Long.toString(row.line()));
  }

  static String flag(String name, String value) {
    return name
        + " "
        + (PLAIN.matcher(value).matches() ? value : "'" + value.replace("'", "'\\''") + "'");
  }

  private static String tame(String heading) {
    return AWKWARD.matcher(heading).replaceAll("");
  }
}
