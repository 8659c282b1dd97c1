package io.fitq.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the first lines of a CSV file say about the rest.
 *
 * @param offset where the header begins, in characters
 * @param linesAbove how many lines come before the header
 * @param headless whether the rows begin where the header would, and the columns go by number
 * @param unheadedRowNames whether rows begin with a name that has no heading, as R writes them
 */
record CsvDialect(
    String separator,
    int offset,
    int linesAbove,
    boolean headless,
    boolean unheadedRowNames,
    boolean decimalComma) {

  private static final int SAMPLE_LINES = 30;
  private static final Pattern LINE = Pattern.compile("([^\\r\\n]*+)(\\r\\n?|\\n)");
  private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\\t]*");
  private static final Pattern OPEN_CELL = Pattern.compile("[,;\\t|]\"");

  private record Line(int number, int offset, String text) {}

  /** A line split at one separator, with its signs of being a header and its filled cells. */
  private record Candidate(
      Line line, String separator, List<String> cells, long named, long filled) {}

  static CsvDialect detect(Source source, String head, FileKind kind) {
    List<String> named =
        source.options().namings(kind).stream()
            .filter(pair -> kind.called(pair.left()) != null)
            .map(pair -> Column.key(pair.right()))
            .toList();
    boolean numbered =
        !named.isEmpty() && named.stream().allMatch(key -> key.matches("[1-9]\\d{0,5}"));
    ToLongFunction<List<String>> signs =
        keys ->
            kind.signs(keys) + (numbered ? 0 : 2 * named.stream().filter(keys::contains).count());
    List<Line> lines = lines(head);
    if (lines.isEmpty()) {
      throw source.error(
          1, "no header ends within the first " + Rows.MAX_ROW_CHARS + " characters");
    }
    Matcher declared = DECLARATION.matcher(lines.get(0).text());
    List<String> separators = List.of(",", ";", "\t", "|", "::");
    if (declared.matches() && lines.size() > 1) {
      separators = List.of(declared.group(1));
      lines = lines.subList(1, lines.size());
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Line line : lines) {
      candidates.add(bestSplit(line, separators, signs));
    }
    Candidate header = header(aboveLabels(candidates));
    int position = candidates.indexOf(header);
    AnswerCodes codes = source.options().codes();
    boolean headless =
        numbered
            && header.named() == 0
            && header.cells().stream()
                .anyMatch(
                    cell ->
                        Decimals.isNumber(cell) || (!cell.isEmpty() && codes.understands(cell)));
    if (position > 0) {
      source.note(
          (headless ? "the rows begin on line " : "the header is on line ")
              + header.line().number()
              + "; what is above is skipped");
    }
    List<Line> below = lines.subList(headless ? position : position + 1, lines.size());
    List<List<String>> rows =
        below.stream().map(line -> split(line.text(), header.separator())).toList();
    return new CsvDialect(
        header.separator(),
        header.line().offset(),
        header.line().number() - 1,
        headless,
        !rows.isEmpty() && hasUnheadedRowNames(header, below.get(0), rows),
        header.separator().equals(";")
            || (!header.separator().equals(",")
                && rows.stream().flatMap(List::stream).anyMatch(Decimals::provesComma)));
  }

  static CsvReader<CsvRecord> parser(Reader text, String separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(!separator.isBlank())
        .allowUnclosedQuote(false)
        .maxBufferSize(4 * Rows.MAX_CELL_CHARS)
        .build(
            CsvRecordHandler.builder()
                .maxFields(Rows.MAX_COLUMNS)
                .maxFieldSize(Rows.MAX_CELL_CHARS)
                .maxRecordSize(Rows.MAX_ROW_CHARS)
                .build(),
            text);
  }

  static List<String> cells(CsvRecord record) {
    List<String> cells = new ArrayList<>(record.getFields());
    cells.replaceAll(Cells::trim);
    return cells;
  }

  private static List<Line> lines(String head) {
    List<Line> lines = new ArrayList<>();
    Matcher line = LINE.matcher(head);
    for (int number = 1; lines.size() < SAMPLE_LINES && line.lookingAt(); number++) {
      int start = line.start();
      int first = number;
      // A survey's question may run over several lines within its quotes.
      int more = linesUntilQuoteCloses(head, line);
      for (int i = 0; i < more && line.region(line.end(), head.length()).lookingAt(); i++) {
        number++;
      }
      String text = head.substring(start, line.end(1));
      if (!text.isBlank()) {
        lines.add(new Line(first, start, text));
      }
      line.region(line.end(), head.length());
    }
    return lines;
  }

  /** Returns 0 if the line leaves no cell open, or if that cell does not end properly. */
  private static int linesUntilQuoteCloses(String head, Matcher line) {
    if (quotes(line.group(1)) % 2 == 0 || !OPEN_CELL.matcher(line.group(1)).find()) {
      return 0;
    }
    Matcher next = LINE.matcher(head).region(line.end(), head.length());
    for (int count = 1; count <= SAMPLE_LINES && next.lookingAt(); count++) {
      if (quotes(next.group(1)) % 2 == 1) {
        return count;
      }
      next.region(next.end(), head.length());
    }
    return 0;
  }

  private static long quotes(String text) {
    return text.chars().filter(c -> c == '"').count();
  }

  private static Candidate bestSplit(
      Line line, List<String> separators, ToLongFunction<List<String>> signs) {
    // Spaces separate only between quoted names, as from R; elsewhere they would split a title.
    return Stream.concat(
            separators.stream(), line.text().contains("\" \"") ? Stream.of(" ") : Stream.empty())
        .map(separator -> candidate(line, separator, signs))
        .max(Comparator.comparingLong(Candidate::named).thenComparingLong(Candidate::filled))
        .orElseThrow();
  }

  private static Candidate candidate(
      Line line, String separator, ToLongFunction<List<String>> signs) {
    List<String> cells = split(line.text(), separator);
    List<String> keys = cells.stream().map(Column::key).toList();
    return new Candidate(
        line,
        separator,
        cells,
        signs.applyAsLong(keys),
        cells.stream().filter(cell -> !cell.isEmpty()).count());
  }

  /** Qualtrics has a row of labels, which may be any words, between its header and its ids. */
  private static List<Candidate> aboveLabels(List<Candidate> lines) {
    for (int i = 2; i < lines.size(); i++) {
      if (lines.get(i).cells().stream().anyMatch(SurveyExports::isImportId)) {
        return lines.subList(0, i - 1);
      }
    }
    return lines;
  }

  /**
   * The header is the first line that has the most known names and is about as full as any such
   * line. It may be one cell short, above row names.
   */
  private static Candidate header(List<Candidate> lines) {
    Candidate fullest =
        lines.stream()
            .max(Comparator.comparingLong(Candidate::named).thenComparingLong(Candidate::filled))
            .orElseThrow();
    long enough = Math.max(Math.min(2, fullest.filled()), fullest.filled() - 1);
    return lines.stream()
        .filter(line -> line.named() == fullest.named() && line.filled() >= enough)
        .findFirst()
        .orElseThrow();
  }

  private static boolean hasUnheadedRowNames(
      Candidate header, Line first, List<List<String>> rows) {
    int width = header.cells().size();
    // Between commas, an unquoted decimal comma also makes one cell too many.
    boolean likeR = !header.separator().equals(",") || first.text().matches("(?s)(\"|1,).*");
    return likeR
        && rows.stream().allMatch(row -> row.size() == width + 1)
        && rows.stream().anyMatch(row -> !row.get(width).isEmpty())
        && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size();
  }

  private static List<String> split(String line, String separator) {
    try {
      return parser(new StringReader(line), separator).stream()
          .findFirst()
          .map(CsvDialect::cells)
          .orElse(List.of());
    } catch (CsvParseException e) {
      // The wrong separator, a title, or part of a record: reading in earnest reports real faults.
      return List.of();
    }
  }
}
