package io.fitq.files;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a catalog in the layout of catR, mirt, jsCAT or {@code fitq calibrate}. */
public final class BankFile {
  private static final Column ID = Column.of("id", "item", "itemId");
  private static final Column SLOPE = Column.of("a", "discrimination", "slope");
  private static final Column MIRT_SLOPE = Column.of("a1");
  private static final Column SECOND_DIMENSION = Column.of("a2");
  private static final Column DIFFICULTY = Column.of("b", "difficulty");
  private static final Column FLOOR = Column.of("c", "g", "guessing", "floor");
  private static final Column CEILING = Column.of("u", "slipping", "ceiling");
  private static final Column GROUP = Column.of("group", "contentGroup");

  /** The ceiling beside a difficulty, as in catR; the intercept without one, as in mirt. */
  private static final Column D = Column.of("d");

  private static final List<Column> COLUMNS =
      List.of(ID, SLOPE, MIRT_SLOPE, SECOND_DIMENSION, DIFFICULTY, FLOOR, CEILING, D, GROUP);

  private static final Column SLOPE_ERROR =
      Column.of("seA", "aSe", "seA1", "seSlope", "slopeSe", "seDiscrimination", "discriminationSe");
  private static final Column DIFFICULTY_ERROR =
      Column.of("seB", "bSe", "seDifficulty", "difficultySe", "se", "stdErr", "standardError");

  /** What {@code fitq calibrate} writes besides the parameters. */
  public static final List<String> CALIBRATION_COLUMNS = List.of("se_a", "se_b", "answers");

  private static final String LEARNT = " (a trait with learnItems accepts such rows)";

  /** Drops the rounding error of a division, so that every layout gives the same numbers. */
  private static final MathContext DIGITS = new MathContext(14);

  private final double scale;
  private final boolean openCurves;
  private final List<ListedItem> items = new ArrayList<>();
  private final Map<String, Long> linesById = new HashMap<>();
  private final UnusedColumns unused = new UnusedColumns(CALIBRATION_COLUMNS);
  private final Occurrences unitSlopes = new Occurrences();
  private final Occurrences lowCeilings = new Occurrences();
  private @Nullable Header checked;
  private @Nullable Header errors;

  private BankFile(double scale, boolean openCurves) {
    this.openCurves = openCurves;
    this.scale = scale;
  }

  /**
   * Returns all the items, or throws {@link BadFileException}.
   *
   * @param scale D, by which every slope is multiplied
   */
  public static List<CatalogItem> read(Source source, double scale) {
    return read(source, new BankFile(scale, false)).stream()
        .map(listed -> Objects.requireNonNull(listed.taken()))
        .toList();
  }

  /**
   * Like {@link #read}, but a row may leave its slope or difficulty open, and may give their
   * standard errors.
   */
  public static List<ListedItem> listed(Source source, double scale) {
    return read(source, new BankFile(scale, true));
  }

  private static List<ListedItem> read(Source source, BankFile bank) {
    Rows.read(source, COLUMNS, bank::add);
    if (bank.items.isEmpty()) {
      throw source.error("it has no items under a header such as id,a,b,c,d");
    }
    bank.unused.report(source);
    bank.unitSlopes.report(source, "items with no slope column, taken to have a = 1");
    bank.lowCeilings.report(
        source, "items with a ceiling under 0.5, though it is the best user's chance of a yes");
    return List.copyOf(bank.items);
  }

  private void add(Row row) {
    if (!row.header().equals(checked)) {
      checked = row.header();
      check(checked);
    }
    if (!givesDifficulty(row.header())) {
      refuseUnknownNumbers(row);
    }
    String id = id(row);
    Long earlier = linesById.put(id, row.line());
    if (earlier != null) {
      throw row.error("id " + Cells.quote(id) + " is also on line " + earlier);
    }
    try {
      items.add(item(id, row));
    } catch (IllegalArgumentException e) {
      throw row.error("item " + Cells.quote(id) + ": " + e.getMessage());
    }
  }

  private void check(Header header) {
    header.refuseNearMisses();
    if (header.has(SECOND_DIMENSION)) {
      throw header.error("column a2 belongs to a second dimension, but a trait has only one");
    }
    if (header.has(SLOPE) && header.has(MIRT_SLOPE)) {
      throw header.error("two columns give the slope; leave one out with --ignore-columns");
    }
    boolean named = header.has(ID) || header.hasRowNames();
    if (!givesDifficulty(header) && (!openCurves || header.has(D) || !named)) {
      throw header.lacks(
          "the difficulty: name it b or difficulty, or give mirt's a1 and d"
              + (openCurves ? "; items to be learnt need a column id, and none named d" : LEARNT));
    }
    if (header.has(DIFFICULTY)
        && header.has(D)
        && (header.has(CEILING) || header.has(MIRT_SLOPE))) {
      throw header.error(
          "column d could be a ceiling or an intercept here; leave it out with --ignore-columns");
    }
    errors = header.amongOthers(openCurves ? List.of(SLOPE_ERROR, DIFFICULTY_ERROR) : List.of());
    unused.add(errors);
  }

  private static boolean givesDifficulty(Header header) {
    return header.has(DIFFICULTY) || (header.has(MIRT_SLOPE) && header.has(D));
  }

  /** A difficulty under a name that we do not know must not be learnt all over again. */
  private void refuseUnknownNumbers(Row row) {
    for (int position : Objects.requireNonNull(errors).others()) {
      String heading = row.header().heading(position);
      if (Decimals.isNumber(row.cell(position)) && !CALIBRATION_COLUMNS.contains(heading)) {
        throw row.error(
            "no column gives the difficulty, but "
                + Cells.quote(heading)
                + " holds numbers; name it b, or leave it out with --ignore-columns");
      }
    }
  }

  private String id(Row row) {
    Header header = row.header();
    if (!header.has(ID) && !header.hasRowNames()) {
      return Integer.toString(items.size() + 1);
    }
    int position = header.has(ID) ? header.position(ID) : 0;
    String id = row.text(position);
    if (id == null) {
      throw row.refusal(position, "must hold the item's id");
    }
    return id;
  }

  private ListedItem item(String id, Row row) {
    Header header = row.header();
    Column slopeColumn = header.has(MIRT_SLOPE) ? MIRT_SLOPE : SLOPE;
    boolean intercept = !header.has(DIFFICULTY) && header.has(D);
    Double slope = header.has(slopeColumn) ? parameter(row, slopeColumn) : null;
    Double difficulty = parameter(row, intercept ? D : DIFFICULTY);
    if (intercept && difficulty != null) {
      if (slope == null) {
        throw row.refusal(header.position(slopeColumn), "must be a number beside an intercept");
      }
      difficulty = tidy(-difficulty / slope);
    }
    if (!header.has(slopeColumn) && !openCurves) {
      unitSlopes.add(row.line());
    }
    double ceiling =
        Objects.requireNonNullElse(row.number(header.has(D) && !intercept ? D : CEILING), 1.0);
    if (ceiling < 0.5) {
      lowCeilings.add(row.line());
    }
    Header errors = Objects.requireNonNull(this.errors);
    Double slopeError = row.number(errors.position(SLOPE_ERROR));
    return new ListedItem(
        id,
        // A slope of 1 on another metric is no longer the default.
        slope == null && (scale == 1 || difficulty == null)
            ? null
            : Objects.requireNonNullElse(slope, 1.0) * scale,
        difficulty,
        Objects.requireNonNullElse(row.number(FLOOR), 0.0),
        ceiling,
        slopeError == null ? null : slopeError * scale,
        row.number(errors.position(DIFFICULTY_ERROR)),
        row.text(GROUP));
  }

  private static double tidy(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, DIGITS).doubleValue() : value;
  }

  private @Nullable Double parameter(Row row, Column column) {
    Double number = row.number(column);
    if (number == null && !openCurves) {
      throw row.error(row.complaint(row.header().position(column), "must be a number") + LEARNT);
    }
    return number;
  }
}
