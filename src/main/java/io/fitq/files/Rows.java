package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** The one way in for every file: it decodes, tells CSV from JSON, and streams the records. */
final class Rows {
  static final int MAX_COLUMNS = 200_000;
  static final int MAX_CELL_CHARS = 64 * 1024;
  static final int MAX_ROW_CHARS = 2 * 1024 * 1024;

  /** A file that is no text shows a zero byte well within so many characters. */
  private static final int FIRST_CHARS = 4096;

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
      if (head.lastIndexOf('\0', FIRST_CHARS) >= 0) {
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

  /** Reads enough to hold the header. The last line may be cut short, and then has no end. */
  private static String head(Reader text) throws IOException {
    StringWriter head = new StringWriter();
    return IOUtils.copyLarge(text, head, 0, MAX_ROW_CHARS) < MAX_ROW_CHARS
        ? head + "\n"
        : head.toString();
  }

  private static Reader rejoin(String head, Reader rest) throws IOException {
    PushbackReader whole = new PushbackReader(rest, head.length() + 1);
    whole.unread(head.toCharArray());
    return whole;
  }
}
