package io.fitq.files;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Passes on the rows that no --skip-rows describes. */
final class RowSkipper implements Consumer<FileRow> {
  private record Rule(ReadOptions.Pair pair, Predicate<String> fits, RowCount skipped) {}

  private final Source source;
  private final Consumer<FileRow> next;
  private final List<Rule> rules = new ArrayList<>();
  private final int[] positions;
  private @Nullable Header header;

  RowSkipper(Source source, FileKind kind, Consumer<FileRow> next) {
    this.source = source;
    this.next = next;
    for (ReadOptions.Pair pair : source.options().skippedRows(kind)) {
      rules.add(new Rule(pair, Glob.of(pair.right()), new RowCount()));
    }
    positions = new int[rules.size()];
  }

  @Override
  public void accept(FileRow row) {
    if (!row.header().equals(header)) {
      header = row.header();
      for (int i = 0; i < positions.length; i++) {
        positions[i] = header.find(rules.get(i).pair().left());
      }
    }
    for (int i = 0; i < positions.length; i++) {
      boolean applies = positions[i] != Header.ABSENT;
      if (applies && rules.get(i).fits().test(row.cell(positions[i]))) {
        rules.get(i).skipped().add(row.line());
        return;
      }
    }
    next.accept(row);
  }

  /** Returns the headings of the last row. */
  List<String> headings() {
    return header == null ? List.of() : header.headings();
  }

  void report() {
    for (int i = 0; i < positions.length; i++) {
      Rule rule = rules.get(i);
      rule.skipped().report(source, "rows left out by " + rule.pair().typed());
      if (rule.skipped().isEmpty() && positions[i] != Header.ABSENT) {
        source.note("warning: no row was left out by " + rule.pair().typed());
      }
    }
  }
}
