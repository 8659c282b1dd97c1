package io.fitq.files;

import static io.fitq.files.BankColumns.CEILING;
import static io.fitq.files.BankColumns.D;
import static io.fitq.files.BankColumns.DIFFICULTY;
import static io.fitq.files.BankColumns.DIFFICULTY_ERROR;
import static io.fitq.files.BankColumns.FLOOR;
import static io.fitq.files.BankColumns.GROUP;
import static io.fitq.files.BankColumns.ID;
import static io.fitq.files.BankColumns.INTERCEPT;
import static io.fitq.files.BankColumns.MIRT_SLOPE;
import static io.fitq.files.BankColumns.SCALE;
import static io.fitq.files.BankColumns.SLOPE;
import static io.fitq.files.BankColumns.SLOPE_ERROR;
import static io.fitq.files.BankColumns.XSI;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a catalog in the layout of {@code fitq calibrate} or of another IRT package. */
public final class BankFile {
  /** What {@code fitq calibrate} writes besides the parameters. */
  public static final List<String> CALIBRATION_COLUMNS = List.of("se_a", "se_b", "answers");

  private static final String LEARNT = " (a trait with learnItems accepts such rows)";

  /** Drops the rounding error of a division, so that every layout gives the same numbers. */
  private static final MathContext DIGITS = new MathContext(14);

  /** A row with a summary's label, and how many of the other items come before it. */
  private record Doubtful(FileRow row, String label, ListedItem item, int place) {}

  private final double scale;
  private final BooleanSupplier openCurves;
  private final BankColumns columns;
  private final List<ListedItem> items = new ArrayList<>();
  private final List<Doubtful> doubtful = new ArrayList<>();
  private final Map<String, Long> linesById = new HashMap<>();
  private final UnusedColumns unused = new UnusedColumns(CALIBRATION_COLUMNS);
  private final ItemDescriptions descriptions = new ItemDescriptions();
  private final Summaries summaries = new Summaries();
  private final Occurrences unitSlopes = new Occurrences();

  private @Nullable Header asWritten;
  private Header header;

  /** Whether each item so far has a number in its name, which makes a word stand out. */
  private boolean numbered = true;

  private BankFile(Preview preview, double scale, BooleanSupplier openCurves) {
    this.scale = scale;
    this.openCurves = openCurves;
    this.columns = new BankColumns(preview.withoutSummaries());
    this.header = preview.header();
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
   * Like {@link #read}, but a row may leave its slope or difficulty open, and may give their
   * standard errors.
   */
  public static List<ListedItem> listed(Source source, double scale) {
    return listed(source, scale, () -> true);
  }

  /**
   * Reads a file once, for a caller to whom it costs time to find out whether curves may be open.
   * {@code openCurves} is asked, perhaps repeatedly, only where the answer makes a difference.
   */
  public static List<ListedItem> listed(Source source, double scale, BooleanSupplier openCurves) {
    List<BankFile> reader = new ArrayList<>();
    Rows.read(
        source,
        BankColumns.VOCABULARY,
        ItemDescriptions.COLUMNS,
        preview -> {
          reader.add(new BankFile(preview, scale, openCurves));
          return reader.get(0)::add;
        });
    List<ListedItem> items = reader.isEmpty() ? List.of() : reader.get(0).finish(source);
    if (items.isEmpty()) {
      throw source.error("it has no items under a header such as id,a,b,c,d");
    }
    source.hints().catalogIds(items.stream().map(ListedItem::id).toList());
    return items;
  }

  private List<ListedItem> finish(Source source) {
    columns.explain(source);
    BankSummaries judge = new BankSummaries(items);
    int certain = items.size();
    Set<Integer> confirmedEnds = new HashSet<>();
    doubtful.stream()
        .filter(each -> judge.confirms(each.item()))
        .forEach(each -> confirmedEnds.add(each.place()));
    confirmedEnds.removeIf(place -> place != 0 && place != certain);
    for (Doubtful each : doubtful) {
      if (certain > 0 && (numbered || confirmedEnds.contains(each.place()))) {
        summaries.leaveOut(each.row(), each.label());
      } else {
        Summaries.warnOfKept(each.row(), each.label(), "an item");
        claim(each.item().id(), each.row());
        items.add(each.place() + items.size() - certain, each.item());
      }
    }
    summaries.report(source);
    unused.report(source);
    descriptions.report(source);
    if (!unitSlopes.isEmpty() && !openCurves.getAsBoolean()) {
      unitSlopes.report(source, "items with no slope column, taken to have a = 1");
    }
    return List.copyOf(items);
  }

  private void add(FileRow written) {
    if (!written.header().equals(asWritten)) {
      asWritten = written.header();
      header =
          asWritten.with(
              columns.recognised(),
              Stream.concat(errorsIn(asWritten).stream(), ItemDescriptions.COLUMNS.stream())
                  .toList());
      check();
    }
    FileRow row = written.under(header);
    String label = Summaries.label(row, idPosition());
    if (row.json() || !summaries.isNextLabel(label)) {
      numbered &= label.chars().anyMatch(Character::isDigit);
      ListedItem item = item(row);
      claim(item.id(), row);
      items.add(item);
    } else if (Summaries.isPhrase(label)) {
      summaries.leaveOut(row, label);
    } else {
      try {
        doubtful.add(new Doubtful(row, label, item(row), items.size()));
      } catch (BadFileException notAnItem) {
        summaries.leaveOut(row, label);
      }
    }
  }

  private void claim(String id, FileRow row) {
    Long earlier = linesById.put(id, row.line());
    if (earlier != null) {
      throw row.error("id " + Cells.quote(id) + " is also on line " + earlier);
    }
  }

  private void check() {
    header.refuseDoubts();
    if (header.has(SLOPE) && header.has(MIRT_SLOPE)) {
      throw header.error("two columns give the slope; leave one out, as in " + ignore(MIRT_SLOPE));
    }
    if (difficultyColumn() == null && (!openCurves.getAsBoolean() || header.has(D))) {
      throw header.lacks(
          "the difficulty" + (openCurves.getAsBoolean() ? "" : LEARNT),
          columns.cureForDifficulty());
    }
    if (difficultyColumn() == null && idPosition() == Header.ABSENT) {
      throw header.lacks(
          "the id or the difficulty",
          "name one with --column id=HEADING or --column b=HEADING; found "
              + Cells.list(header.headings()));
    }
    if (header.has(DIFFICULTY)
        && header.has(D)
        && (header.has(CEILING) || header.has(MIRT_SLOPE))) {
      throw header.error(
          "column d could be a ceiling or an intercept here; leave it out with " + ignore(D));
    }
    if (header.has(SCALE) && scale != 1) {
      throw header.error(
          "both a column and --scale would multiply the slopes; drop the flag, or add "
              + ignore(SCALE));
    }
    unused.add(header);
  }

  /** Returns the standard errors, if they count: only where curves may be open. */
  private List<Column> errorsIn(Header written) {
    boolean given =
        written.others().stream()
            .map(written::key)
            .anyMatch(key -> SLOPE_ERROR.matches(key) || DIFFICULTY_ERROR.matches(key));
    return given && openCurves.getAsBoolean() ? List.of(SLOPE_ERROR, DIFFICULTY_ERROR) : List.of();
  }

  private String ignore(Column column) {
    return Flags.ignore(List.of(header.heading(column)));
  }

  /** Returns the column that gives the difficulty, or the intercept from which it follows. */
  private @Nullable Column difficultyColumn() {
    for (Column column : List.of(DIFFICULTY, INTERCEPT, XSI)) {
      if (header.has(column)) {
        return column;
      }
    }
    return header.has(MIRT_SLOPE) && header.has(D) ? D : null;
  }

  private int idPosition() {
    return header.has(ID) || !header.hasRowNames() ? header.position(ID) : 0;
  }

  private String id(FileRow row) {
    if (idPosition() == Header.ABSENT) {
      return Integer.toString(items.size() + doubtful.size() + 1);
    }
    String id = row.text(idPosition());
    if (id == null) {
      throw row.refusalOfRow(idPosition(), "must hold the item's id");
    }
    return id;
  }

  private ListedItem item(FileRow row) {
    String id = id(row);
    Column slopeColumn = header.has(MIRT_SLOPE) ? MIRT_SLOPE : SLOPE;
    Double slope = header.has(slopeColumn) ? parameter(row, slopeColumn) : null;
    if (!header.has(slopeColumn)) {
      unitSlopes.add(row.line());
    }
    Double difficulty = difficulty(row, slopeColumn, slope);
    boolean dIsCeiling = header.has(D) && !D.equals(difficultyColumn());
    double ceiling = number(row, header.position(dIsCeiling ? D : CEILING), 1);
    // jsCAT's slipping is the ceiling, and other tools' is what the ceiling lacks of 1.
    if (ceiling < 0.5
        && !dIsCeiling
        && !header.isChosen(CEILING)
        && header.key(header.position(CEILING)).equals("slipping")) {
      throw row.error(
          row.complaint(header.position(CEILING), "is read as the best user's chance of a yes")
              + "; if it is the chance of a slip, write 1 minus it; if not, add --column ceiling=slipping");
    }
    double factor = scale * number(row, header.position(SCALE), 1);
    Double slopeError = number(row, header.position(SLOPE_ERROR));
    try {
      return new ListedItem(
          id,
          // A slope of 1 on another metric is no longer the default.
          slope == null && (factor == 1 || difficulty == null)
              ? null
              : Objects.requireNonNullElse(slope, 1.0) * factor,
          difficulty,
          number(row, header.position(FLOOR), 0),
          ceiling,
          slopeError == null ? null : slopeError * factor,
          number(row, header.position(DIFFICULTY_ERROR)),
          row.text(GROUP),
          descriptions.description(row),
          descriptions.vector(row));
    } catch (IllegalArgumentException e) {
      String cure = dIsCeiling && ceiling > 1 ? "; if d is not the ceiling, add " + ignore(D) : "";
      throw row.error("item " + Cells.quote(id) + ": " + e.getMessage() + cure);
    }
  }

  private @Nullable Double difficulty(FileRow row, Column slopeColumn, @Nullable Double slope) {
    Column column = difficultyColumn();
    if (column == null) {
      refuseUnknownNumbers(row);
      return null;
    }
    Double value = parameter(row, column);
    if (value == null || column.equals(DIFFICULTY)) {
      return value;
    }
    if (slope == null && header.has(slopeColumn)) {
      throw row.refusal(header.position(slopeColumn), "must be a number beside an intercept");
    }
    double difficulty =
        (column.equals(XSI) ? value : -value) / Objects.requireNonNullElse(slope, 1.0);
    return Double.isFinite(difficulty)
        ? new BigDecimal(difficulty, DIGITS).doubleValue()
        : difficulty;
  }

  /** A difficulty under a name that we do not know must not be learnt all over again. */
  private void refuseUnknownNumbers(FileRow row) {
    for (int position : header.others()) {
      String heading = header.heading(position);
      if (Decimals.isNumber(row.cell(position)) && !CALIBRATION_COLUMNS.contains(heading)) {
        throw row.error(
            "no column gives the difficulty, but %s holds numbers; if they are difficulties, %s"
                .formatted(Cells.quote(heading), Flags.nameOrIgnore(DIFFICULTY, heading)));
      }
    }
  }

  private @Nullable Double parameter(FileRow row, Column column) {
    Double number = number(row, header.position(column));
    if (number == null && !openCurves.getAsBoolean()) {
      throw row.error(
          row.complaint(header.position(column), "must be a number")
              + LEARNT
              + "; to leave the row out, add "
              + Flags.skipLine(row));
    }
    return number;
  }

  private static double number(FileRow row, int position, double otherwise) {
    return Objects.requireNonNullElse(number(row, position), otherwise);
  }

  private static @Nullable Double number(FileRow row, int position) {
    return row.isDeclaredMissing(position) ? null : row.number(position);
  }
}
