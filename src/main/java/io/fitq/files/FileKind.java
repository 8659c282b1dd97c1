package io.fitq.files;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of file that commands read, each with its columns. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
enum FileKind {
  LOG(
      Stream.concat(
              Columns.OF_EVENT.stream(),
              Stream.of(
                  Columns.USER, Columns.TRAIT, Columns.TIME, Columns.CANDIDATES, Columns.EXCLUDE))
          .toList(),
      List.of(Columns.RATING, Columns.TIE, Columns.TAGS),
      "collectorId startDate firstName lastName surname rowLabels grandTotal sisId"),
  BANK(
      List.of(
          Columns.ID,
          Columns.A,
          Columns.MIRT_A,
          Columns.B,
          Columns.FLOOR,
          Columns.CEILING,
          Columns.D,
          Columns.GROUP),
      List.of(
          Columns.INTERCEPT,
          Columns.XSI,
          Columns.SCALE,
          Columns.A_ERROR,
          Columns.B_ERROR,
          Columns.TAGS,
          Columns.FEATURES,
          Columns.VECTOR,
          Columns.VECTOR_ERROR),
      "alpha beta entry name"),
  PEOPLE(List.of(Columns.THRESHOLD, Columns.SLOPE, Columns.USABLE), List.of(), "user");

  private final List<Column> main;
  private final List<Column> columns;
  private final List<String> landmarks;

  /** The landmarks are further headings by which a header can be told from other lines. */
  FileKind(List<Column> main, List<Column> further, String landmarks) {
    this.main = main;
    this.columns = Stream.concat(main.stream(), further.stream()).toList();
    this.landmarks = Column.keys(landmarks);
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns the columns whose misspelling would silently put a default in their place. */
  List<Column> main() {
    return main;
  }

  /** Returns what a flag's value starts with to apply to this file alone, as in bank:id=code. */
  String scope() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the column that --column calls by this name. */
  @Nullable Column called(String name) {
    String key = Column.key(name);
    return columns.stream().filter(column -> column.isCalled(key)).findFirst().orElse(null);
  }

  /** Counts the signs that a line with these keys is the header. */
  long signs(List<String> keys) {
    long named = main.stream().filter(column -> keys.stream().anyMatch(column::matches)).count();
    long likely =
        columns.stream()
                .filter(column -> keys.stream().noneMatch(column::matches))
                .filter(column -> keys.stream().anyMatch(column.aliases()::contains))
                .count()
            + landmarks.stream().filter(keys::contains).count();
    // One alias alone may well be a value, such as "correct".
    return named + likely >= 2 ? 2 * named + Math.min(2, likely) : 2 * named;
  }
}
