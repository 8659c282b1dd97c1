package io.fitq.files;

import static io.fitq.files.Columns.A;
import static io.fitq.files.Columns.A_ERROR;
import static io.fitq.files.Columns.B;
import static io.fitq.files.Columns.B_ERROR;
import static io.fitq.files.Columns.CEILING;
import static io.fitq.files.Columns.D;
import static io.fitq.files.Columns.ID;
import static io.fitq.files.Columns.MIRT_A;
import static io.fitq.files.Columns.SCALE;
import static io.fitq.files.Columns.XSI;
import static java.util.Objects.requireNonNullElse;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads a catalog in the layout of {@code fitq calibrate} or of another IRT package. */
public final class BankFile implements RowReader {
  /** What {@code fitq calibrate} writes besides the parameters. */
  public static final List<String> CALIBRATION_COLUMNS = List.of("se_a", "se_b", "answers");

  /** What fitq writes about an item, and does not read back. */
  static final List<String> REMARKS = List.of("answers", "listed", "backwards");

  private static final String LEARNT = " (a trait with learnItems accepts such rows)";

  /** Drops the rounding error of a division, so that every layout gives the same numbers. */
  private static final MathContext DIGITS = new MathContext(14);

  private final double scale;
  private final BooleanSupplier openCurves;
  private final Preview preview;
  private final ColumnMapping columns;
  private final List<ListedItem> items;
  private final Map<String, Long> linesById = new HashMap<>();
  private final ItemDescriptions descriptions = new ItemDescriptions();
  private final SummaryRows summaries = new SummaryRows();
  private final RowCount unitSlopes = new RowCount();

  /** Whether the first items each have a number in their name, which makes a word stand out. */
  private final boolean numbered;

  /** The first of the rows labelled like summaries with which the table so far ends. */
  private @Nullable FileRow lastInDoubt;

  private BankFile(Preview all, double scale, BooleanSupplier openCurves, List<ListedItem> items) {
    this.scale = scale;
    this.openCurves = openCurves;
    this.items = items;
    this.preview = all.withoutSummaries();
    this.columns = BankColumns.of(preview);
    String id = columns.heading(ID);
    int position = id == null ? Header.ABSENT : preview.header().find(id);
    this.numbered =
        preview.rows().stream()
            .map(row -> SummaryRows.label(row, position))
            .filter(label -> !SummaryRows.isFollower(label))
            .allMatch(label -> label.chars().anyMatch(Character::isDigit));
  }

  /**
   * Returns all the items, or throws {@link BadFileException}.
   *
   * @param scale D, by which every slope is multiplied
   */
  public static List<CatalogItem> read(Source source, double scale) {
    return listed(source, scale, () -> false).stream()
        .map(listed -> Objects.requireNonNull(listed.taken()))
        .toList();
  }

  /**
   * Like {@link #read}, but if {@code openCurves} says so, a row may leave its slope or difficulty
   * open, and may give their standard errors. It may take time to answer, so it is asked only where
   * that makes a difference, though perhaps repeatedly.
   */
  public static List<ListedItem> listed(Source source, double scale, BooleanSupplier openCurves) {
    List<ListedItem> items = new ArrayList<>();
    Rows.read(source, FileKind.BANK, preview -> new BankFile(preview, scale, openCurves, items));
    if (items.isEmpty()) {
      throw source.error("it has no items under a header such as id,a,b,c,d");
    }
    source.options().catalogIds(items.stream().map(ListedItem::id).toList());
    return List.copyOf(items);
  }

  @Override
  public void accept(FileRow written) {
    FileRow row = columns.apply(written, this::check);
    int idPosition = idPosition(row.header());
    if (summaries.leavesOut(row, idPosition, label -> !numbered && isItem(row))) {
      return;
    }
    String id = row.cell(idPosition);
    if (row.json() || !SummaryRows.isLabel(id)) {
      lastInDoubt = SummaryRows.isFollower(id) ? lastInDoubt : null;
    } else if (items.isEmpty()) {
      throw summaryOrItem(row);
    } else if (lastInDoubt == null) {
      lastInDoubt = row;
    }
    ListedItem item = item(row);
    Long earlier = linesById.put(item.id(), row.line());
    if (earlier != null) {
      throw row.error("id " + Cells.quote(item.id()) + " is also on line " + earlier);
    }
    items.add(item);
  }

  @Override
  public void finish(Source source) {
    if (lastInDoubt != null) {
      throw summaryOrItem(lastInDoubt);
    }
    summaries.report(source);
    columns.reportUnused(REMARKS);
    descriptions.report(source);
    if (!unitSlopes.isEmpty() && !openCurves.getAsBoolean()) {
      unitSlopes.report(source, "items with no slope column, taken to have a = 1");
    }
  }

  private static BadFileException summaryOrItem(FileRow row) {
    return row.error(
        "the row may sum up the others; if it does, add %s; if it is an item, put an apostrophe before its id"
            .formatted(row.skipFlag()));
  }

  private boolean isItem(FileRow row) {
    try {
      item(row);
      return true;
    } catch (BadFileException notAnItem) {
      return false;
    }
  }

  private void check(Header header) {
    columns.refuseClashes(
        header, List.of(Columns.TAGS, Columns.FEATURES, Columns.VECTOR, Columns.VECTOR_ERROR));
    if (givesErrors(header)) {
      columns.refuseClashes(header, List.of(A_ERROR, B_ERROR));
    }
    if (header.has(A) && header.has(MIRT_A)) {
      throw preview.ask(header, "two columns give the slope");
    }
    if (difficultyColumn(header) == null) {
      if (header.has(D)) {
        throw preview.ask(
            header,
            "no column gives the difficulty, unless d is an intercept",
            B,
            Columns.INTERCEPT);
      }
      if (!openCurves.getAsBoolean()) {
        columns.require(header, B, "the difficulty" + LEARNT);
      }
      if (idPosition(header) == Header.ABSENT) {
        throw preview.ask(header, "no column gives the id or the difficulty", ID, B);
      }
    }
    if (header.has(B) && header.has(D) && (header.has(CEILING) || header.has(MIRT_A))) {
      throw preview.ask(header, "column d could be a ceiling or an intercept here");
    }
    if (header.has(SCALE) && scale != 1) {
      throw preview.ask(header, "both a column and --scale would multiply the slopes");
    }
  }

  /** Standard errors count only where curves may be open. */
  private boolean givesErrors(Header header) {
    return (header.has(A_ERROR) || header.has(B_ERROR)) && openCurves.getAsBoolean();
  }

  /** Returns the column that gives the difficulty, or the intercept from which it follows. */
  private static @Nullable Column difficultyColumn(Header header) {
    for (Column column : List.of(B, Columns.INTERCEPT, XSI)) {
      if (header.has(column)) {
        return column;
      }
    }
    return header.has(MIRT_A) && header.has(D) ? D : null;
  }

  private static int idPosition(Header header) {
    return header.has(ID) || !header.hasRowNames() ? header.position(ID) : 0;
  }

  private ListedItem item(FileRow row) {
    Header header = row.header();
    int idPosition = idPosition(header);
    String id =
        idPosition == Header.ABSENT ? Integer.toString(items.size() + 1) : row.text(idPosition);
    if (id == null) {
      throw row.refusalOfRow(idPosition, "must hold the item's id");
    }
    Column slopeColumn = header.has(MIRT_A) ? MIRT_A : A;
    Double slope = header.has(slopeColumn) ? parameter(row, slopeColumn) : null;
    if (!header.has(slopeColumn)) {
      unitSlopes.add(row.line());
    }
    Double difficulty = difficulty(row, slopeColumn, slope);
    double factor = scale * requireNonNullElse(row.numberUnlessMissing(SCALE), 1.0);
    boolean errors = givesErrors(header);
    Double slopeError = errors ? row.numberUnlessMissing(A_ERROR) : null;
    try {
      return new ListedItem(
          id,
          // A slope of 1 on another metric is no longer the default.
          slope == null && (factor == 1 || difficulty == null)
              ? null
              : requireNonNullElse(slope, 1.0) * factor,
          difficulty,
          requireNonNullElse(row.numberUnlessMissing(Columns.FLOOR), 0.0),
          ceiling(row),
          slopeError == null ? null : slopeError * factor,
          errors ? row.numberUnlessMissing(B_ERROR) : null,
          row.text(Columns.GROUP),
          descriptions.description(row),
          descriptions.vector(row));
    } catch (IllegalArgumentException e) {
      throw row.error("item " + Cells.quote(id) + ": " + e.getMessage());
    }
  }

  private static double ceiling(FileRow row) {
    Header header = row.header();
    Column column = header.has(D) && !D.equals(difficultyColumn(header)) ? D : CEILING;
    double ceiling = requireNonNullElse(row.numberUnlessMissing(column), 1.0);
    int position = header.position(column);
    if (ceiling > 1) {
      throw row.refusalOfColumn(position, "is read as the ceiling, which is at most 1");
    }
    // jsCAT's slipping is the ceiling, and other tools' is what the ceiling lacks of 1.
    if (ceiling < 0.5 && !header.isChosen(column) && header.key(position).equals("slipping")) {
      throw row.error(
          row.complaint(position, "is read as the best user's chance of a yes")
              + "; if it is the chance of a slip, write 1 minus it; if not, add --column ceiling=slipping");
    }
    return ceiling;
  }

  private @Nullable Double difficulty(FileRow row, Column slopeColumn, @Nullable Double slope) {
    Column column = difficultyColumn(row.header());
    if (column == null) {
      refuseUnknownNumbers(row);
      return null;
    }
    Double value = parameter(row, column);
    if (value == null || column.equals(B)) {
      return value;
    }
    if (slope == null && row.header().has(slopeColumn)) {
      throw row.refusal(row.header().position(slopeColumn), "must be a number beside an intercept");
    }
    double difficulty = (column.equals(XSI) ? value : -value) / requireNonNullElse(slope, 1.0);
    return Double.isFinite(difficulty)
        ? new BigDecimal(difficulty, DIGITS).doubleValue()
        : difficulty;
  }

  /** A difficulty under a name that we do not know must not be learnt all over again. */
  private void refuseUnknownNumbers(FileRow row) {
    for (int position : row.header().others()) {
      String heading = row.header().heading(position);
      if (Decimals.isNumber(row.cell(position)) && !REMARKS.contains(heading)) {
        throw preview.ask(
            row.header(),
            "no column gives the difficulty, but %s holds numbers (for features, use --feature-columns)"
                .formatted(Cells.quote(heading)),
            B);
      }
    }
  }

  private @Nullable Double parameter(FileRow row, Column column) {
    Double number = row.numberUnlessMissing(column);
    if (number == null && !openCurves.getAsBoolean()) {
      throw row.refusalOfRow(row.header().position(column), "must be a number" + LEARNT);
    }
    return number;
  }
}
