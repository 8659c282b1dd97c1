package io.fitq.files;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How people and their programs spell things in a cell. */
final class Cells {
  /** Exact, since Na and Nan are also names. */
  private static final Set<String> NO_TEXT = Set.of("", "NA", "N/A", "#N/A", "NULL", "\\N");

  private static final Set<String> NO_VALUE =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", ".", "-", "?");

  /** Text that a spreadsheet would run, that we would read as missing, or that looks escaped. */
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("(?s)['\\s]*+([=+\\-@].*|NA|#?N/A|NULL|\\\\N)");

  /** As programs write them from a column of fractions: 1.0, 0,00, 1e+00. */
  private static final Pattern ZERO_OR_ONE = Pattern.compile("[01]([.,]0++)?([eE][+-]?0++)?");

  private static final int QUOTED_LENGTH = 40;
  private static final int LISTED = 8;

  private Cells() {}

  static boolean isNoText(String cell) {
    return NO_TEXT.contains(cell);
  }

  static boolean isNoValue(String cell) {
    return cell.isEmpty() || NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Returns null if the cell says neither yes nor no. */
  static @Nullable Boolean yesOrNo(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "1", "true", "t", "yes", "y" -> true;
      case "0", "false", "f", "no", "n" -> false;
      case "" -> null;
      default ->
          ZERO_OR_ONE.matcher(cell).matches() ? Boolean.valueOf(cell.charAt(0) == '1') : null;
    };
  }

  static boolean isResponse(String cell) {
    return yesOrNo(cell) != null || isNoValue(cell);
  }

  /** Also removes no-break spaces, and the byte-order mark of a file that was appended. */
  static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u001A';
  }

  /** A leading apostrophe makes a spreadsheet take the cell as text. */
  static String escape(String text) {
    return NEEDS_ESCAPE.matcher(text).matches() ? "'" + text : text;
  }

  static String unescape(String cell) {
    return cell.startsWith("'") && (NEEDS_ESCAPE.matcher(cell).matches() || isLikeSummary(cell))
        ? cell.substring(1)
        : cell;
  }

  /** Also keeps an item called "total" from being read as a catalog's summary. */
  static String escapeItemId(String id) {
    return isLikeSummary(id) ? "'" + id : escape(id);
  }

  private static boolean isLikeSummary(String text) {
    return SummaryRows.isLabel(text.replaceFirst("^'+", ""));
  }

  /** Returns a cell as a message shows it. */
  static String quote(String cell) {
    String shown = cell.length() > QUOTED_LENGTH ? cell.substring(0, QUOTED_LENGTH) + "..." : cell;
    return "'" + shown.replace(Decoding.UNDECODABLE, '?') + "'";
  }

  /** Returns the first few of some names, for a message. */
  static String list(Collection<String> names) {
    return names.stream().limit(LISTED).map(Cells::quote).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }
}
