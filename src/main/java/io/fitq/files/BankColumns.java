package io.fitq.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a catalog, and how to recognise them in what other tools write. */
final class BankColumns {
  static final Column ID =
      Column.of("id", "item", "itemId")
          .or(
              """
              questionId problemId exerciseId contentId componentId movieId productId qid itemName
              itemCode itemKey itemNo itemNr itemNumber questionNumber identifier
              """);
  static final Column SLOPE =
      Column.of("a", "discrimination", "slope")
          .or("Dscrmn disc discr discrim aParam aPar paramA parA irtA B.Cat1.Dim1 z1");
  static final Column MIRT_SLOPE = Column.of("a1");
  static final Column DIFFICULTY =
      Column.of("b", "difficulty")
          .or("Dffclt diff itemDifficulty bParam bPar paramB parB irtB b1 measure location");
  static final Column FLOOR =
      Column.of("c", "g", "guessing", "floor")
          .or("Gussng guess pseudoGuessing guessRate lowerAsymptote cParam cPar paramC parC irtC");
  static final Column CEILING = Column.of("u", "slipping", "ceiling").or("upperAsymptote");
  static final Column GROUP = Column.of("group", "contentGroup");

  /** The ceiling beside a difficulty, as in catR; the intercept without one, as in mirt. */
  static final Column D = Column.of("d");

  /** Minus the difficulty times the slope. */
  static final Column INTERCEPT = Column.called("intercept").or("intercept");

  /** TAM's intercept, which has the sign of a difficulty. */
  static final Column XSI = Column.called("xsi").or("AXsi_.Cat1 xsi.item xsi");

  /** D, by which the row's slope is multiplied. */
  static final Column SCALE = Column.called("scale").or("scalingConstant scalingFactor");

  static final Column SLOPE_ERROR =
      Column.of("seA", "aSe", "seA1", "seSlope", "slopeSe", "seDiscrimination", "discriminationSe");
  static final Column DIFFICULTY_ERROR =
      Column.of(
          "seB", "bSe", "seDifficulty", "difficultySe", "se", "stdErr", "standardError", "modlSe");

  static final Vocabulary VOCABULARY =
      new Vocabulary(
          Vocabulary.BANK,
          List.of(ID, SLOPE, MIRT_SLOPE, DIFFICULTY, FLOOR, CEILING, D, GROUP),
          List.of(
              INTERCEPT,
              XSI,
              SCALE,
              SLOPE_ERROR,
              DIFFICULTY_ERROR,
              TagCells.TAGS,
              ItemDescriptions.FEATURES,
              ItemDescriptions.VECTOR,
              ItemDescriptions.VECTOR_ERROR),
          Column.keys("alpha beta entry name"));

  /** Only the titles of items, as often as not. */
  private static final Column NAME = Column.called("id").or("name label question code");

  private static final Pattern DIGIT = Pattern.compile("\\p{N}");
  private static final Pattern LIKE_A_SLOPE = Pattern.compile("disc|slope|alpha");
  private static final Pattern LIKE_A_FLOOR = Pattern.compile("guess|floor|lower|chance|gamma");
  private static final Pattern LIKE_A_CEILING = Pattern.compile("slip|lapse|upper|ceil|lambda");

  private final Preview preview;
  private final Map<Column, String> recognised = new LinkedHashMap<>();

  /** Columns that may or may not give something. They stop the command once all else is read. */
  private final List<String> doubts = new ArrayList<>();

  BankColumns(Preview preview) {
    this.preview = preview;
    boolean foreign = !preview.has(DIFFICULTY) && !(preview.has(MIRT_SLOPE) && preview.has(D));
    if (foreign && !preview.has(INTERCEPT) && !preview.has(XSI)) {
      recogniseDifficulty();
    }
    refuseOtherModels();
    // Winsteps estimates slopes and asymptotes only as a check on its Rasch model.
    if (!Column.key(recognised.getOrDefault(DIFFICULTY, "")).equals("measure")
        || other("entry") == null) {
      recogniseCurve();
    }
    recogniseId(foreign && !recognised.isEmpty());
  }

  Map<Column, String> recognised() {
    return recognised;
  }

  void explain(Source source) {
    if (!doubts.isEmpty()) {
      throw preview.header().error(doubts.get(0));
    }
    Recognised.report(source, recognised);
  }

  String cureForDifficulty() {
    String intercept = preview.heading(D);
    if (intercept != null) {
      return "if d is an intercept, add " + Flags.column(INTERCEPT, intercept);
    }
    return preview.askFor(DIFFICULTY);
  }

  private void recogniseDifficulty() {
    String alpha = other("alpha");
    String beta = other("beta");
    // Alone, beta is an easiness in some packages, and alpha a reliability.
    if (alpha != null && beta != null && !preview.has(SLOPE)) {
      recognised.put(SLOPE, alpha);
      recognised.put(DIFFICULTY, beta);
      return;
    }
    Stream.of(DIFFICULTY, XSI, INTERCEPT)
        .filter(column -> !preview.aliasesOf(column).isEmpty())
        .findFirst()
        .ifPresent(this::recognise);
  }

  private void refuseOtherModels() {
    for (String key : Column.keys("a2 z2 B.Cat1.Dim2")) {
      String heading = other(key);
      if (heading != null && (key.equals("a2") || !recognised.isEmpty())) {
        throw refusal(heading, "a second dimension, but a trait has only one");
      }
    }
    for (String key : Column.keys("b2 AXsi_.Cat2 tau.Cat2")) {
      String heading = other(key);
      if (heading != null && !recognised.isEmpty() && !preview.values(heading).isEmpty()) {
        throw refusal(heading, "a third answer, but an item has only yes and no");
      }
    }
  }

  private BadFileException refusal(String heading, String model) {
    return preview.header().error("column " + heading + " belongs to " + model);
  }

  private void recogniseCurve() {
    if (!preview.has(MIRT_SLOPE)) {
      recognise(SLOPE);
    }
    recognise(FLOOR);
    recognise(SCALE);
    boolean dIsCeiling = gives(DIFFICULTY) && preview.has(D);
    if (dIsCeiling) {
      List<String> named =
          preview.header().headings().stream().filter("d"::equalsIgnoreCase).toList();
      // No ceiling is above 1, and an intercept would differ from item to item.
      if (named.contains("d") && named.contains("D")) {
        recognised.put(SCALE, "D");
      } else if (named.size() == 1 && holdsScale(named.get(0))) {
        recognised.put(SCALE, named.get(0));
        dIsCeiling = false;
      }
    }
    if (!dIsCeiling) {
      recognise(CEILING);
    }
    doubtIfDropped(FLOOR, "a floor of 0", LIKE_A_FLOOR, value -> value >= 0 && value <= 0.5);
    if (!dIsCeiling) {
      doubtIfDropped(
          CEILING, "a ceiling of 1", LIKE_A_CEILING, value -> value >= 0.7 && value <= 1);
    }
    if (!preview.has(MIRT_SLOPE)) {
      doubtIfDropped(SLOPE, "a slope of 1", LIKE_A_SLOPE, value -> value > 0 && value < 10);
    }
  }

  private boolean holdsScale(String heading) {
    return allNumbers(heading, value -> value == 1 || (value >= 1.7 && value <= 1.702))
        && !allNumbers(heading, value -> value == 1);
  }

  private void doubtIfDropped(Column column, String assumed, Pattern name, DoublePredicate fits) {
    if (gives(column) || !givesAnyDifficulty()) {
      return;
    }
    Stream.concat(
            unused()
                .filter(heading -> name.matcher(Column.key(heading)).find())
                .filter(heading -> preview.values(heading).stream().anyMatch(DIGIT.asPredicate())),
            numbers(fits).filter(this::hasFractions))
        .filter(heading -> !Column.key(heading).matches("se.{0,4}|.*(se|err|error)"))
        .findFirst()
        .ifPresent(
            heading ->
                doubts.add(
                    "every item would get %s, but %s is not used; if it gives %s, %s"
                        .formatted(
                            assumed,
                            Cells.quote(heading),
                            column.name(),
                            Flags.nameOrIgnore(column, heading))));
  }

  /** Numbering the items by row would give each the wrong curve if a column numbers them anew. */
  private void recogniseId(boolean foreign) {
    Header header = preview.header();
    boolean namedRows = header.hasRowNames() && !preview.all(header.heading(0), Decimals::isNumber);
    if (preview.has(ID) || namedRows) {
      return;
    }
    List<String> distinct = unused().filter(preview::couldBeIds).toList();
    List<String> named = new ArrayList<>(preview.aliasesOf(ID));
    distinct.stream().filter(name -> Column.key(name).endsWith("id")).forEach(named::add);
    if (foreign) {
      preview.aliasesOf(NAME).stream().filter(distinct::contains).forEach(named::add);
    }
    // Row names may have been moved from the first column.
    if (!header.hasRowNames() && preview.couldBeIds("")) {
      named.add("");
    }
    List<String> repeating = named.stream().filter(preview::repeats).toList();
    named.removeAll(repeating);
    if (!named.isEmpty()) {
      recognised.put(ID, named.get(0));
    } else if (!repeating.isEmpty()) {
      doubts.add(
          "%s repeats a value, so the items would be numbered by row; if those are the ids, mend that and add %s; if not, add %s"
              .formatted(
                  Cells.quote(repeating.get(0)),
                  Flags.column(ID, repeating.get(0)),
                  Flags.ignore(repeating)));
    } else if (preview.rows().size() > 1 && distinct.stream().noneMatch(this::countsRows)) {
      distinct.stream().findFirst().ifPresent(heading -> doubts.add(0, numbering(heading)));
    }
  }

  private static String numbering(String heading) {
    return "no column is named id, which leaves the items numbered by row, though %s has a value for each; if those are the ids, %s"
        .formatted(Cells.quote(heading), Flags.nameOrIgnore(ID, heading));
  }

  private boolean countsRows(String heading) {
    return preview
        .values(heading)
        .equals(
            IntStream.rangeClosed(1, preview.rows().size()).mapToObj(Integer::toString).toList());
  }

  private void recognise(Column column) {
    if (!gives(column)) {
      preview.aliasesOf(column).stream()
          // One bad cell must be refused later, and not make the whole column be passed over.
          .filter(heading -> !preview.all(heading, DIGIT.asPredicate().negate()))
          .findFirst()
          .ifPresent(heading -> recognised.put(column, heading));
    }
  }

  private boolean gives(Column column) {
    return preview.has(column) || recognised.containsKey(column);
  }

  private boolean givesAnyDifficulty() {
    return Stream.of(DIFFICULTY, D, INTERCEPT, XSI).anyMatch(this::gives);
  }

  private @Nullable String other(String key) {
    return unused().filter(heading -> Column.key(heading).equals(key)).findFirst().orElse(null);
  }

  private Stream<String> unused() {
    return preview.others().stream()
        .filter(heading -> !recognised.containsValue(heading))
        .filter(
            heading ->
                ItemDescriptions.COLUMNS.stream()
                    .noneMatch(column -> column.matches(Column.key(heading))))
        .filter(heading -> !BankFile.CALIBRATION_COLUMNS.contains(heading));
  }

  private Stream<String> numbers(DoublePredicate test) {
    return unused().filter(heading -> allNumbers(heading, test));
  }

  private boolean allNumbers(String heading, DoublePredicate test) {
    return preview.all(
        heading,
        cell ->
            Decimals.isNumber(cell) && test.test(Objects.requireNonNull(Decimals.loosely(cell))));
  }

  private boolean hasFractions(String heading) {
    return preview.values(heading).stream().anyMatch(Decimals::isFraction);
  }
}
