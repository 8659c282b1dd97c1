package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The one way in for every file: it decodes, tells CSV from JSON, and streams the records. */
final class Rows {
  static final int MAX_COLUMNS = 200_000;
  static final int MAX_CELL_CHARS = 64 * 1024;
  static final int MAX_ROW_CHARS = 2 * 1024 * 1024;

  private static final int HEAD_LINES = 60;

  /** An object or an array of them, perhaps after a few lines of comment. */
  private static final Pattern JSON =
      Pattern.compile("\\s*+((#|//|```).*+\\s*+){0,20}(\\[\\s*+)?\\{");

  private Rows() {}

  /** Hands each record in turn to the reader that is chosen on seeing the first ones. */
  static void read(Source source, FileKind kind, Function<Preview, RowReader> choice) {
    Preview.Gate gate = new Preview.Gate(choice);
    RowSkipper action = new RowSkipper(source, kind, gate);
    try (InputStream bytes = source.bytes().open()) {
      List<ReadOptions.Lines> skipped = source.options().skippedLines(kind);
      Reader decoded = Decoding.text(source, bytes);
      Reader text = skipped.isEmpty() ? decoded : new LineSkipper(decoded, skipped);
      String head = head(text);
      if (head.isBlank()) {
        throw source.error("it is empty");
      }
      if (head.indexOf('\0') >= 0) {
        throw source.error(
            "it holds zero bytes, so it is not text; if it is a workbook, an archive or Parquet, save it as CSV; if it is UTF-16 without a byte-order mark, add --encoding UTF-16LE or UTF-16BE");
      }
      if (JSON.matcher(head).lookingAt()) {
        new JsonRows(source, kind).read(rejoin(head, text), action);
        source.options().requireMet(source, kind, action.headings());
      } else {
        CsvDialect dialect = CsvDialect.detect(source, head, kind);
        new CsvRows(source, dialect, kind)
            .read(rejoin(head.substring(dialect.offset()), text), action);
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    action.report();
    gate.finish(source);
  }

  /** Reads enough lines to tell the dialect; the last may be cut short. */
  private static String head(Reader text) throws IOException {
    StringBuilder head = new StringBuilder();
    char[] chunk = new char[4096];
    int lines = 0;
    boolean filled = false;
    while (lines < HEAD_LINES && head.length() < MAX_ROW_CHARS) {
      int length = text.read(chunk);
      if (length < 0) {
        return head.append('\n').toString();
      }
      head.append(chunk, 0, length);
      for (int i = 0; i < length; i++) {
        boolean ends = chunk[i] == '\n' || chunk[i] == '\r';
        lines += ends && filled ? 1 : 0;
        filled = !ends && (filled || chunk[i] != ' ');
      }
    }
    return head.toString();
  }

  private static Reader rejoin(String head, Reader rest) throws IOException {
    PushbackReader whole = new PushbackReader(rest, head.length() + 1);
    whole.unread(head.toCharArray());
    return whole;
  }
}
