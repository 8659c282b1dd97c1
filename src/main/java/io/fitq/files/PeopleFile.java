package io.fitq.files;

import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads people's own curves: a threshold and a slope for each. */
public final class PeopleFile {
  private static final int MAX_PEOPLE = 1_000_000;

  private static final Column THRESHOLD = Column.of("threshold");
  private static final Column SLOPE = Column.of("slope");
  private static final Column USABLE = Column.of("usable");

  static final Vocabulary VOCABULARY =
      new Vocabulary(Vocabulary.PEOPLE, List.of(THRESHOLD, SLOPE, USABLE), List.of(), List.of());

  /** One row. */
  public record Curve(double threshold, double slope) {}

  private final List<Curve> curves = new ArrayList<>();
  private final UnusedColumns unused = new UnusedColumns(List.of("user", "id", "responses"));
  private final Occurrences unusable = new Occurrences();
  private @Nullable Header checked;

  private PeopleFile() {}

  /** Returns the rows that are not marked as unusable, or throws {@link BadFileException}. */
  public static List<Curve> read(Source source) {
    PeopleFile file = new PeopleFile();
    Rows.read(source, VOCABULARY, List.of(), preview -> file::add);
    if (file.curves.isEmpty()) {
      throw source.error("it has no usable people under a header such as threshold,slope");
    }
    file.unused.report(source);
    file.unusable.report(source, "people left out because usable is false");
    return List.copyOf(file.curves);
  }

  private void add(FileRow row) {
    if (!row.header().equals(checked)) {
      checked = row.header();
      checked.refuseDoubts();
      unused.add(checked);
    }
    // SD may be somebody's initials.
    if (Summaries.isLabel(row.cell(0)) && !row.cell(0).equalsIgnoreCase("sd")) {
      throw row.error(
          Cells.quote(row.cell(0))
              + " looks like a summary, not a person; leave it out with "
              + Flags.skipLine(row));
    }
    if (!isUsable(row)) {
      unusable.add(row.line());
      return;
    }
    if (curves.size() == MAX_PEOPLE) {
      throw row.error("there are more than " + MAX_PEOPLE + " people; take a sample");
    }
    double threshold =
        number(row, THRESHOLD, -Item.MAX_MAGNITUDE, Item.MAX_MAGNITUDE, "from -1e9 to 1e9");
    double slope =
        number(
            row,
            SLOPE,
            Item.MIN_SLOPE,
            Item.MAX_SLOPE,
            "from 1e-9 to 1e6 (positive under either direction)");
    curves.add(new Curve(threshold, slope));
  }

  private static boolean isUsable(FileRow row) {
    if (!row.header().has(USABLE)) {
      return true;
    }
    int position = row.header().position(USABLE);
    Boolean usable = Cells.yesOrNo(row.cell(position));
    if (usable == null) {
      throw row.refusal(position, "must be true or false, 1 or 0, or yes or no");
    }
    return usable;
  }

  private static double number(
      FileRow row, Column column, double least, double most, String limits) {
    if (!row.header().has(column)) {
      throw row.header()
          .lacks(
              "each person's " + column.name(),
              "name it with "
                  + Flags.column(column, "HEADING")
                  + "; found "
                  + Cells.list(row.header().headings()));
    }
    Double number =
        row.isDeclaredMissing(row.header().position(column)) ? null : row.number(column);
    if (number == null || !(number >= least && number <= most)) {
      throw row.refusal(row.header().position(column), "must be a number " + limits);
    }
    return number;
  }
}
