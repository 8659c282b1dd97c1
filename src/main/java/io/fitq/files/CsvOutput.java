package io.fitq.files;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which text stays text in a spreadsheet, and which our reader reads back. */
public final class CsvOutput {
  private static final MathContext DIGITS = new MathContext(10);

  /** A spreadsheet that splits at semicolons would otherwise find a formula inside a cell. */
  private static final QuoteStrategy OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.contains(";") || value.contains("\t");
        }
      };

  private final CsvWriter writer;
  private final boolean catalog;

  /** Writes the header. The caller flushes and closes {@code out}. */
  public CsvOutput(Writer out, List<String> headings) {
    catalog = headings.indexOf("id") == 0;
    writer =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(OTHER_SEPARATORS)
            .bufferSize(0)
            .build(out);
    writer.writeRecord(headings);
  }

  /** Writes a row. Strings are users' text; null and numbers that are not finite stay empty. */
  public void row(@Nullable Object... values) {
    String[] cells = Arrays.stream(values).map(CsvOutput::cell).toArray(String[]::new);
    if (catalog && values[0] instanceof String id) {
      cells[0] = Cells.escapeItemId(id);
    }
    writer.writeRecord(cells);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof String text) {
      return Cells.escape(text);
    }
    if (value instanceof Double number) {
      return Double.isFinite(number)
          ? new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString()
          : "";
    }
    return value == null ? "" : value.toString();
  }
}
