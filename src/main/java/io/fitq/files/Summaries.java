package io.fitq.files;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Knows the labels of rows that sum up the others, and names the rows that were left out. */
final class Summaries {
  private static final String WORDS =
      "(?:(?:sub)?totals?|sums?|means?|averages?|avg|median|overall|sd|st(?:d|andard)? ?dev(?:iation)?"
          + "|summe|gesamt|mittelwert|moyenne|promedio)";

  /** Such a word may also be an item of a vocabulary test, or somebody's name. */
  private static final Pattern WORD =
      Pattern.compile(
          "(?i)(?:" + WORDS + "(?: (?:score|difficulty|value|items)s?)?|[^'\\d]+ total)[ :.]*");

  /** These are summaries only next to one, since Max and Min are common names. */
  private static final Pattern FOLLOWER =
      Pattern.compile("(?i)(?:(?:min|max)(?:imum)?|n|count)[ :.]*");

  private static final Pattern PHRASE =
      Pattern.compile(
          "(?i)(?:(?:grand|overall|group|class|column) "
              + WORDS
              + "|"
              + WORDS
              + " (?:result|general|général|\\(.*\\))|gesamtergebnis|points possible)[ :.]*");

  private static final Pattern NAME = Pattern.compile("(?i)sum|mean|average|avg|overall|sd");

  private static final int LONGEST_LABEL = 40;
  private static final int MOST_NAMED = 8;

  private final List<String> named = new ArrayList<>();
  private long count;
  private boolean afterOne;

  static boolean isLabel(String cell) {
    return cell.length() <= LONGEST_LABEL && (WORD.matcher(cell).matches() || isPhrase(cell));
  }

  static boolean hasLabel(FileRow row) {
    return isLabel(label(row, Header.ABSENT));
  }

  /** Says whether the file's next row has a summary's label. */
  boolean isNextLabel(String cell) {
    afterOne = isLabel(cell) || (afterOne && FOLLOWER.matcher(cell).matches());
    return afterOne;
  }

  /** Says whether a label can mean nothing but a summary. */
  static boolean isPhrase(String cell) {
    return PHRASE.matcher(cell).matches();
  }

  /** Says whether a label could be a person's: Sum is a surname, and "average" a test person. */
  static boolean couldBeAName(String label) {
    return NAME.matcher(label).matches();
  }

  /** Returns the cell that names a row: its id, or without one its first cell that is filled. */
  static String label(FileRow row, int idPosition) {
    String id = row.cell(idPosition);
    return id.isEmpty()
        ? row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("")
        : id;
  }

  /** Says that the row which had a summary's label is none after all. */
  void keep() {
    afterOne = false;
  }

  static void warnOfKept(FileRow row, String label, String what) {
    row.source()
        .note(
            "warning: %s on line %s is read as %s; if it sums up other rows, add %s"
                .formatted(Cells.quote(label), row.line(), what, Flags.skipLine(row)));
  }

  void leaveOut(FileRow row, String label) {
    if (count++ < MOST_NAMED) {
      named.add(Cells.quote(label) + " on line " + row.line());
    }
  }

  void report(Source source) {
    if (count > 0) {
      source.note(
          "left out as summaries of other rows: "
              + String.join(", ", named)
              + (count > MOST_NAMED ? " and " + (count - MOST_NAMED) + " more" : "")
              + "; to keep such a row, put an apostrophe before its name");
    }
  }
}
