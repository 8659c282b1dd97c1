package io.fitq.files;

import io.fitq.model.Description;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the tags of one file. */
final class TagCells {
  private static final Pattern LIKE_A_LIST = Pattern.compile("[^\\[].*[,;].*|\\d+ [\\d ]+");

  private static final int MOST_REMEMBERED = 10_000;

  /** Rows repeat their tags, and so share them in memory. */
  private final Map<String, List<String>> byCell = new HashMap<>();

  private final Map<List<String>, Description> described = new HashMap<>();
  private final RowCount cut = new RowCount();
  private final RowCount unsplit = new RowCount();

  List<String> read(FileRow row) {
    int position = row.header().position(Columns.TAGS);
    String cell = row.cell(position);
    List<String> tags = byCell.get(cell);
    if (tags == null) {
      List<String> named = ListCells.names(row, position, TagCells::tidy);
      tags = named == null ? List.of() : named;
      if (byCell.size() < MOST_REMEMBERED && cell.length() < 200) {
        byCell.put(cell, tags);
      }
    }
    if (tags.size() == 1 && LIKE_A_LIST.matcher(cell).matches()) {
      unsplit.add(row.line());
    }
    return tags;
  }

  /** A response counts whatever its tags are, so those past a limit are only left out. */
  Description ofEvent(FileRow row) {
    if (!row.header().has(Columns.TAGS)) {
      return Description.NONE;
    }
    List<String> tags = read(row);
    Description kept = described.get(tags);
    if (kept == null) {
      kept = Description.firstOf(tags);
      if (described.size() < MOST_REMEMBERED && byCell.containsKey(row.cell(Columns.TAGS))) {
        described.put(tags, kept);
      }
    }
    if (kept.tags().size() < tags.size() && !kept.tags().containsAll(tags)) {
      cut.add(row.line());
    }
    return kept;
  }

  /** Tags are typed by hand, and one that differed by a space would start a taste of its own. */
  private static @Nullable String tidy(String tag) {
    String tidy = Cells.trim(tag).replace('\u00A0', ' ');
    return tidy.isEmpty() ? null : tidy;
  }

  void report(Source source) {
    cut.report(
        source,
        "warning: rows with tags that are left out, as an item may have %d, of %d characters each"
            .formatted(Description.MOST_TAGS, Description.LONGEST_NAME));
    unsplit.report(
        source,
        "warning: cells that look like lists but are read as one tag, since only | separates tags");
  }
}
