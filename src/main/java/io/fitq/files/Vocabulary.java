package io.fitq.files;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one kind of file.
 *
 * @param kind what a flag's value starts with to apply to this file alone, as in bank:id=code
 * @param columns those that are matched in every header, and that help to find it
 * @param optional those that the reader looks for later, if at all
 * @param landmarks the keys of further headings by which a header can be told from other lines
 */
record Vocabulary(
    String kind, List<Column> columns, List<Column> optional, List<String> landmarks) {
  static final String LOG = "log";
  static final String BANK = "bank";
  static final String PEOPLE = "people";

  Stream<Column> all() {
    return Stream.concat(columns.stream(), optional.stream());
  }

  /** Returns the column that --column calls by this name. */
  @Nullable Column called(String name) {
    String key = Column.key(name);
    return all().filter(column -> column.isCalled(key)).findFirst().orElse(null);
  }

  /** Counts the signs that a line with these keys is the header. */
  long signs(List<String> keys) {
    long named = columns.stream().filter(column -> keys.stream().anyMatch(column::matches)).count();
    long likely =
        all()
                .filter(column -> keys.stream().noneMatch(column::matches))
                .filter(column -> keys.stream().anyMatch(column.aliases()::contains))
                .count()
            + landmarks.stream().filter(keys::contains).count();
    // One alias alone may well be a value, such as "correct".
    return named + likely >= 2 ? 2 * named + Math.min(2, likely) : 2 * named;
  }
}
