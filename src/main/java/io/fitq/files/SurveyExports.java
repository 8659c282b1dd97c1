package io.fitq.files;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What survey tools, learning platforms and pivot tables put into a wide table besides answers. */
final class SurveyExports {
  private static final List<String> BOOKKEEPING =
      Column.keys(
          """
          startDate endDate status ipAddress progress durationInSeconds finished recordedDate
          recipientLastName recipientFirstName recipientEmail externalReference externalDataReference
          locationLatitude locationLongitude distributionChannel userLanguage
          collectorId customData1 surname firstName lastName institution department state startedOn
          started completed timeTaken duration section sectionId sectionSisId submitted attempt
          nCorrect nIncorrect timestamp time date startTime completionTime
          score totalScore total grandTotal sum mean average grade
          """);

  private static final Pattern TIME = Pattern.compile("(time|timestamp|date)$");

  /** Moodle's "Grade/12.00". */
  private static final Pattern GRADE = Pattern.compile("(?i)grade ?/ ?[\\d.,]+");

  /** Moodle's "Q. 1 /2.00". */
  private static final Pattern MOODLE_ITEM = Pattern.compile("(?i)q\\. ?\\d+ ?/ ?([\\d.,]+)");

  /** Canvas heads an answer "101: the question", and the next column with its full marks. */
  private static final Pattern CANVAS_ITEM = Pattern.compile("(?s)(\\d+): .*");

  /** A quiz in Google Forms has three columns for each question. */
  private static final Pattern FORMS_ITEM = Pattern.compile("(?is)(.+?) ?\\[score]");

  private static final Pattern IMPORT_ID = Pattern.compile("(?i)\\{[\"']ImportId");

  /** A column of marks, of which the full ones are a yes. Without those, cells read "1 / 2". */
  record Marks(String id, @Nullable Double full) {}

  private SurveyExports() {}

  static boolean isBookkeeping(Header header, int position) {
    return BOOKKEEPING.contains(header.key(position))
        || Columns.ROW_OWNER.aliases().contains(header.key(position))
        || GRADE.matcher(header.heading(position)).matches();
  }

  static boolean isTime(String heading) {
    return TIME.matcher(Column.key(heading)).find();
  }

  /** In these tools' tables, even a column of yes and no, such as Finished, may be bookkeeping. */
  static boolean isSurvey(Header header) {
    return header.find("responseId") != Header.ABSENT || isSurveyMonkey(header);
  }

  private static boolean isSurveyMonkey(Header header) {
    return header.find("respondentId") != Header.ABSENT
        && header.find("collectorId") != Header.ABSENT;
  }

  /** Returns null unless a learning platform gives an item's marks in this column. */
  static @Nullable Marks marks(Header header, int position) {
    String heading = header.heading(position);
    Matcher moodle = MOODLE_ITEM.matcher(heading);
    if (moodle.matches()) {
      return new Marks(heading, Decimals.loosely(moodle.group(1)));
    }
    Matcher forms = FORMS_ITEM.matcher(heading);
    if (forms.matches() && header.find(forms.group(1)) != Header.ABSENT) {
      return new Marks(forms.group(1), null);
    }
    Matcher canvas = CANVAS_ITEM.matcher(position == 0 ? "" : header.heading(position - 1));
    return canvas.matches() && Decimals.isNumber(heading)
        ? new Marks(canvas.group(1), Decimals.loosely(heading))
        : null;
  }

  static boolean isImportId(String cell) {
    return IMPORT_ID.matcher(cell).lookingAt();
  }

  /** Returns the rows under the header that go on describing the columns. */
  static List<FileRow> furtherHeaders(Preview preview) {
    Header header = preview.header();
    if (isSurveyMonkey(header)) {
      boolean anonymous = preview.first().cell(header.find("respondentId")).isEmpty();
      return anonymous ? List.of(preview.first()) : List.of();
    }
    int id = header.find("responseId");
    List<FileRow> top = preview.rows().stream().limit(2).toList();
    // Qualtrics gives each column's label, and then its ImportId.
    int last =
        IntStream.range(0, top.size())
            .filter(
                i ->
                    Column.key(top.get(i).cell(id)).equals("responseid")
                        || top.get(i).cells().stream().anyMatch(SurveyExports::isImportId))
            .max()
            .orElse(-1);
    return top.subList(0, last + 1);
  }

  /** SurveyMonkey heads a matrix once, and names each of its items in the second row. */
  static String itemName(Header header, List<FileRow> furtherHeaders, int position) {
    String part =
        !furtherHeaders.isEmpty() && isSurveyMonkey(header)
            ? furtherHeaders.get(0).cell(position)
            : "";
    if (part.isEmpty() || Column.key(part).endsWith("response")) {
      return header.heading(position);
    }
    int question = position;
    while (question > 0 && header.heading(question).isEmpty()) {
      question--;
    }
    return header.heading(question) + " - " + part;
  }
}
