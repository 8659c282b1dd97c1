package io.fitq.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams the records of a CSV file, from its header on. */
final class CsvRows {
  private static final String CODE_FENCE = "```";

  private final Source source;
  private final CsvDialect dialect;
  private final FileKind kind;
  private final RowCount shortRows = new RowCount();
  private long line;

  CsvRows(Source source, CsvDialect dialect, FileKind kind) {
    this.source = source;
    this.dialect = dialect;
    this.kind = kind;
    this.line = dialect.linesAbove();
  }

  void read(Reader text, Consumer<FileRow> action) throws IOException {
    Iterator<CsvRecord> records = CsvDialect.parser(text, dialect.separator()).iterator();
    List<String> headings = next(records);
    if (headings == null) {
      throw source.error("it is empty");
    }
    Header header =
        header(
            dialect.headless()
                ? IntStream.rangeClosed(1, headings.size()).mapToObj(Integer::toString).toList()
                : headings);
    Decimals decimals = new Decimals(dialect.decimalComma());
    for (List<String> cells = dialect.headless() ? headings : next(records);
        cells != null;
        cells = next(records)) {
      boolean comment =
          cells.size() == 1
              && (cells.get(0).startsWith(headings.size() == 1 ? "# " : "#")
                  || cells.get(0).equals(CODE_FENCE));
      // Files that were joined end to end repeat their header.
      if (!comment && (dialect.headless() || !cells.equals(headings))) {
        checkWidth(header, cells);
        action.accept(new FileRow(source, line, header, cells, decimals, false));
      }
    }
    shortRows.report(source, "rows that end early, and whose last cells are taken as empty");
  }

  private Header header(List<String> headings) {
    List<String> all = new ArrayList<>(headings);
    if (dialect.unheadedRowNames()) {
      all.add(0, "");
    }
    Header header = new Header(source, line, all, kind);
    source.options().requireMet(source, kind, all);
    source.options().noteUnknownIgnored(source, header);
    return header;
  }

  private void checkWidth(Header header, List<String> cells) {
    int width = header.headings().size();
    if (cells.size() < width && !header.heading(cells.size()).isEmpty()) {
      if (dialect.unheadedRowNames()) {
        throw source.error(line, "it has a cell less than the rows before it");
      }
      shortRows.add(line);
    }
    for (int i = width; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        throw source.error(
            line,
            "it has "
                + cells.size()
                + " cells under "
                + width
                + " headings; put quotes around any text or number that holds the separator");
      }
    }
  }

  /** Returns the next record that is not blank, or null at the end. */
  private @Nullable List<String> next(Iterator<CsvRecord> records) throws IOException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = dialect.linesAbove() + record.getStartingLineNumber();
        List<String> cells = CsvDialect.cells(record);
        if (!cells.stream().allMatch(String::isEmpty)) {
          return cells;
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw new IOException(e.getCause());
    } catch (CsvParseException e) {
      throw source.error(
          line + 1,
          "the next record has a quote that is misplaced or never closed, or is too large (at most "
              + Rows.MAX_CELL_CHARS
              + " characters a cell, "
              + Rows.MAX_ROW_CHARS
              + " a row, and "
              + Rows.MAX_COLUMNS
              + " columns)");
    }
  }
}
