package io.fitq.files;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Leaves out the rows that sum up the others, such as a spreadsheet's totals. */
final class SummaryRows {
  private static final String WORDS =
      "(?:(?:sub)?totals?|sums?|means?|averages?|avg|median|overall|sd|st(?:d|andard)? ?dev(?:iation)?"
          + "|summe|gesamt|mittelwert|moyenne|promedio)";

  /** Such a word may also be an item of a vocabulary test, or somebody's name. */
  private static final Pattern WORD =
      Pattern.compile(
          "(?i)(?:" + WORDS + "(?: (?:score|difficulty|value|items)s?)?|[^'\\d]+ total)[ :.]*");

  /** These are summaries only under one, since Max and Min are common names. */
  private static final Pattern FOLLOWER =
      Pattern.compile("(?i)(?:(?:min|max)(?:imum)?|n|count)[ :.]*");

  /** These can mean nothing else. */
  static final Pattern PHRASE =
      Pattern.compile(
          "(?i)(?:(?:grand|overall|group|class|column) "
              + WORDS
              + "|"
              + WORDS
              + " (?:result|general|général|\\(.*\\))|gesamtergebnis|points possible)[ :.]*");

  private static final int LONGEST_LABEL = 40;
  private static final int MOST_NAMED = 8;

  private final List<String> named = new ArrayList<>();
  private long count;
  private boolean underOne;

  static boolean isLabel(String cell) {
    return cell.length() <= LONGEST_LABEL
        && (WORD.matcher(cell).matches() || PHRASE.matcher(cell).matches());
  }

  static boolean isFollower(String cell) {
    return FOLLOWER.matcher(cell).matches();
  }

  /** Returns the cell that names a row: its id, or without one its first cell that is filled. */
  static String label(FileRow row, int idPosition) {
    String id = row.cell(idPosition);
    return id.isEmpty()
        ? row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("")
        : id;
  }

  /** A row with a summary's label is kept, with a warning, if {@code isData} accepts the label. */
  boolean leavesOut(FileRow row, int idPosition, Predicate<String> isData) {
    String label = label(row, idPosition);
    underOne = !row.json() && (isLabel(label) || (underOne && isFollower(label)));
    if (underOne && !PHRASE.matcher(label).matches() && isData.test(label)) {
      underOne = false;
      row.source()
          .note(
              "warning: %s on line %s is kept; if it sums up other rows, add %s"
                  .formatted(Cells.quote(label), row.line(), row.skipFlag()));
    }
    if (underOne && count++ < MOST_NAMED) {
      named.add(Cells.quote(label) + " on line " + row.line());
    }
    return underOne;
  }

  /** Takes note of a row that can be no summary. */
  void keep() {
    underOne = false;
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
