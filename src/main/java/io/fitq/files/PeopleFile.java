package io.fitq.files;

import static io.fitq.files.Columns.SLOPE;
import static io.fitq.files.Columns.THRESHOLD;
import static io.fitq.files.Columns.USABLE;

import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.List;

/** Reads people's own curves: a threshold and a slope for each. */
public final class PeopleFile implements RowReader {
  private static final int MAX_PEOPLE = 1_000_000;

  /** One row. */
  public record Curve(double threshold, double slope) {}

  private final List<Curve> curves;
  private final ColumnMapping columns;
  private final RowCount unusable = new RowCount();

  private PeopleFile(Preview preview, List<Curve> curves) {
    this.curves = curves;
    this.columns = new ColumnMapping(preview);
  }

  /** Returns the rows that are not marked as unusable, or throws {@link BadFileException}. */
  public static List<Curve> read(Source source) {
    List<Curve> curves = new ArrayList<>();
    Rows.read(source, FileKind.PEOPLE, preview -> new PeopleFile(preview, curves));
    if (curves.isEmpty()) {
      throw source.error("it has no usable people under a header such as threshold,slope");
    }
    return List.copyOf(curves);
  }

  @Override
  public void finish(Source source) {
    columns.reportUnused(List.of("user", "id", "responses"));
    unusable.report(source, "people left out because usable is false");
  }

  @Override
  public void accept(FileRow written) {
    FileRow row = columns.apply(written, header -> {});
    // SD may be somebody's initials.
    if (SummaryRows.isLabel(row.cell(0)) && !row.cell(0).equalsIgnoreCase("sd")) {
      throw row.error(
          Cells.quote(row.cell(0))
              + " looks like a summary, not a person; leave it out with "
              + row.skipFlag());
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

  private double number(FileRow row, Column column, double least, double most, String limits) {
    columns.require(row.header(), column, "each person's " + column.name());
    Double number = row.numberUnlessMissing(column);
    if (number == null || !(number >= least && number <= most)) {
      throw row.refusal(row.header().position(column), "must be a number " + limits);
    }
    return number;
  }
}
