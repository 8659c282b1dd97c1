package io.fitq.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the tags of one file. */
final class TagCells {
  static final Column TAGS = Column.of("tags");

  private static final int MOST_REMEMBERED = 10_000;

  /** Rows repeat their tags, and so share them in memory. */
  private final Map<String, List<String>> byCell = new HashMap<>();

  private final Occurrences unsplit = new Occurrences();

  List<String> read(FileRow row) {
    int position = row.header().position(TAGS);
    String cell = row.cell(position);
    List<String> tags = byCell.get(cell);
    if (tags == null) {
      List<String> named = ListCells.names(row, position);
      tags = named == null ? List.of() : named;
      if (byCell.size() < MOST_REMEMBERED && cell.length() < 200) {
        byCell.put(cell, tags);
      }
    }
    if (tags.size() == 1 && !cell.startsWith("[") && (cell.contains(",") || cell.contains(";"))) {
      unsplit.add(row.line());
    }
    return tags;
  }

  void report(Source source) {
    unsplit.report(
        source, "warning: tags with a comma or a semicolon, kept whole, as only | parts them");
  }
}
