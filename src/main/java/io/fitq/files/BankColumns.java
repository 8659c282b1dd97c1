package io.fitq.files;

import static io.fitq.files.Columns.A;
import static io.fitq.files.Columns.B;
import static io.fitq.files.Columns.CEILING;
import static io.fitq.files.Columns.D;
import static io.fitq.files.Columns.FLOOR;
import static io.fitq.files.Columns.ID;
import static io.fitq.files.Columns.INTERCEPT;
import static io.fitq.files.Columns.MIRT_A;
import static io.fitq.files.Columns.SCALE;
import static io.fitq.files.Columns.XSI;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes a catalog's columns from their aliases, and asks where a default might hide one. */
final class BankColumns {
  private static final Pattern DIGIT = Pattern.compile("\\p{N}");

  private final Preview preview;
  private final ColumnMapping columns;

  private BankColumns(Preview preview) {
    this.preview = preview;
    this.columns = new ColumnMapping(preview);
  }

  static ColumnMapping of(Preview preview) {
    return new BankColumns(preview).map();
  }

  private ColumnMapping map() {
    if (Stream.of(B, INTERCEPT, XSI).noneMatch(columns::has)
        && !(columns.has(MIRT_A) && columns.has(D))) {
      takeDifficulty();
    }
    boolean foreign = columns.hasAliases();
    refuse(foreign ? "a2 z2 B.Cat1.Dim2" : "a2", "a second dimension, but a trait has only one");
    if (foreign) {
      refuse("b2 AXsi_.Cat2 tau.Cat2", "a third answer, but an item has only yes and no");
    }
    // Winsteps estimates slopes and asymptotes only as a check on its Rasch model.
    if (!"measure".equalsIgnoreCase(columns.heading(B)) || called("entry").isEmpty()) {
      takeCurve();
    }
    takeId(foreign);
    columns.reportAliases();
    return columns;
  }

  private void takeDifficulty() {
    // Alone, beta is an easiness in some packages, and alpha a reliability.
    if (!called("alpha").isEmpty() && !called("beta").isEmpty() && !columns.has(A)) {
      columns.take(A, called("alpha"));
      columns.take(B, called("beta"));
    } else {
      Stream.of(B, XSI, INTERCEPT)
          .filter(column -> !preview.aliasesOf(column).isEmpty())
          .findFirst()
          .ifPresent(this::take);
    }
  }

  private void refuse(String headings, String model) {
    for (String heading : called(headings)) {
      if (!preview.values(heading).isEmpty()) {
        throw preview.header().error("column " + heading + " belongs to " + model);
      }
    }
  }

  private void takeCurve() {
    boolean mirt = columns.has(MIRT_A);
    if (!mirt) {
      take(A);
    }
    take(FLOOR);
    take(SCALE);
    boolean dIsCeiling = columns.has(B) && columns.has(D);
    List<String> ds = preview.header().headings().stream().filter("d"::equalsIgnoreCase).toList();
    // No ceiling is above 1, and an intercept would differ from item to item.
    if (dIsCeiling && ds.containsAll(List.of("d", "D"))) {
      columns.take(SCALE, List.of("D"));
    } else if (dIsCeiling && ds.size() == 1 && holdsScale(ds.get(0))) {
      columns.take(SCALE, ds);
      dIsCeiling = false;
    }
    if (!dIsCeiling) {
      take(CEILING);
    }
    askBeforeAssuming(FLOOR, "a floor of 0", "guess|floor|lower|chance|gamma", 0, 0.5);
    if (!dIsCeiling) {
      askBeforeAssuming(CEILING, "a ceiling of 1", "slip|lapse|upper|ceil|lambda", 0.7, 1);
    }
    if (!mirt) {
      askBeforeAssuming(A, "a slope of 1", "disc|slope|alpha", Double.MIN_VALUE, 10);
    }
  }

  private boolean holdsScale(String heading) {
    return allNumbers(heading, value -> value == 1 || (value >= 1.7 && value <= 1.702))
        && !allNumbers(heading, value -> value == 1);
  }

  private void askBeforeAssuming(
      Column column, String assumed, String word, double from, double to) {
    if (columns.has(column) || Stream.of(B, D, INTERCEPT, XSI).noneMatch(columns::has)) {
      return;
    }
    for (String heading : free()) {
      String key = Column.key(heading);
      List<String> values = preview.values(heading);
      boolean byName =
          key.matches(".*(" + word + ").*") && values.stream().anyMatch(DIGIT.asPredicate());
      boolean byValues =
          allNumbers(heading, value -> value >= from && value <= to)
              && values.stream().anyMatch(Decimals::isFraction);
      if ((byName || byValues) && !key.matches("se.{0,4}|.*(se|err|error)")) {
        throw preview.ask(
            "every item would get %s, but %s is not used".formatted(assumed, Cells.quote(heading)),
            column);
      }
    }
  }

  /** Numbering the items by row would give each the wrong curve if a column numbers them anew. */
  private void takeId(boolean foreign) {
    Header header = preview.header();
    if (header.hasRowNames() && !preview.all(header.heading(0), Decimals::isNumber)) {
      return;
    }
    columns.take(ID, preview.aliasesOf(ID));
    List<String> ids =
        free().stream()
            .filter(name -> Column.key(name).endsWith("id") && preview.couldBeIds(name))
            .toList();
    if (ids.size() == 1) {
      columns.take(ID, ids);
    }
    if (foreign) {
      columns.take(
          ID, preview.aliasesOf(Columns.LABEL).stream().filter(preview::couldBeIds).toList());
    }
    // Row names may have been moved from the first column.
    if (!header.hasRowNames() && preview.couldBeIds("")) {
      columns.take(ID, List.of(""));
    }
    if (columns.has(ID)) {
      return;
    }
    List<String> rowNumbers =
        IntStream.rangeClosed(1, preview.rows().size()).mapToObj(Integer::toString).toList();
    for (String heading : free()) {
      if (preview.couldBeIds(heading) && !preview.values(heading).equals(rowNumbers)) {
        throw preview.ask(
            "the items would be numbered by row, though %s has a value for each"
                .formatted(Cells.quote(heading)),
            ID);
      }
    }
  }

  /** One bad cell must be refused later, and not make the whole column be passed over. */
  private void take(Column column) {
    columns.take(
        column,
        preview.aliasesOf(column).stream()
            .filter(heading -> !preview.all(heading, DIGIT.asPredicate().negate()))
            .toList());
  }

  private List<String> called(String spacedNames) {
    List<String> keys = Column.keys(spacedNames);
    return free().stream().filter(heading -> keys.contains(Column.key(heading))).toList();
  }

  private List<String> free() {
    return columns.free().stream().filter(name -> !BankFile.REMARKS.contains(name)).toList();
  }

  private boolean allNumbers(String heading, DoublePredicate test) {
    return preview.all(
        heading,
        cell -> {
          Double number = Decimals.loosely(cell);
          return number != null && test.test(number);
        });
  }
}
