package io.fitq.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first rows of a file, whose values tell a reader what the headings alone cannot. */
final class Preview {
  private static final int MOST_ROWS = 200;

  /** Counts a cell's overhead too, so that very wide tables stay within the heap. */
  private static final long MOST_BYTES = 8L * 1024 * 1024;

  private static final int BYTES_AROUND_A_CELL = 48;
  private static final int COLUMNS_SHOWN = 16;
  private static final int VALUES_SHOWN = 3;

  private final List<FileRow> rows;
  private final List<Header> headers;
  private final Set<String> others = new LinkedHashSet<>();
  private @Nullable Map<String, List<String>> cellsByHeading;

  Preview(List<FileRow> rows) {
    this.rows = rows;
    this.headers = rows.stream().map(FileRow::header).distinct().toList();
    headers.forEach(each -> others.addAll(each.otherHeadings()));
  }

  /** Holds the first rows back, asks for a reader that suits them, and then hands it every row. */
  static final class Gate implements Consumer<FileRow> {
    private final Function<Preview, RowReader> choice;
    private final List<FileRow> held = new ArrayList<>();
    private @Nullable RowReader reader;
    private long bytes;

    Gate(Function<Preview, RowReader> choice) {
      this.choice = choice;
    }

    @Override
    public void accept(FileRow row) {
      if (reader != null) {
        reader.accept(row);
        return;
      }
      held.add(row);
      for (int i = 0; i < row.header().headings().size(); i++) {
        bytes += BYTES_AROUND_A_CELL + row.cell(i).length();
        bytes += row.json() ? row.header().heading(i).length() : 0;
      }
      if (held.size() == MOST_ROWS || bytes > MOST_BYTES) {
        open();
      }
    }

    void finish(Source source) {
      open();
      if (reader != null) {
        held.get(0).decimals().finish(source);
        reader.finish(source);
      }
    }

    private void open() {
      if (reader == null && !held.isEmpty()) {
        reader = choice.apply(new Preview(held));
        held.forEach(reader);
      }
    }
  }

  List<FileRow> rows() {
    return rows;
  }

  FileRow first() {
    return rows.get(0);
  }

  Header header() {
    return first().header();
  }

  Source source() {
    return first().source();
  }

  ReadOptions options() {
    return source().options();
  }

  /** Returns the preview without the rows that are labelled as summaries. */
  Preview withoutSummaries() {
    return without(row -> SummaryRows.isLabel(SummaryRows.label(row, Header.ABSENT)));
  }

  /** Returns the preview without some rows, unless that would leave none. */
  Preview without(Predicate<FileRow> unwanted) {
    List<FileRow> rest = rows.stream().filter(unwanted.negate()).toList();
    return rest.isEmpty() ? this : new Preview(rest);
  }

  boolean has(Column column) {
    return heading(column) != null;
  }

  @Nullable String heading(Column column) {
    return headers.stream()
        .filter(header -> header.has(column))
        .map(header -> header.heading(column))
        .findFirst()
        .orElse(null);
  }

  boolean isChosen(Column column) {
    return headers.stream().anyMatch(header -> header.isChosen(column));
  }

  /** Returns the headings that mean no known column. */
  List<String> others() {
    return List.copyOf(others);
  }

  /** Returns the other headings that are aliases of a column, the likeliest first. */
  List<String> aliasesOf(Column column) {
    Map<String, String> byKey = new LinkedHashMap<>();
    others.forEach(heading -> byKey.putIfAbsent(Column.key(heading), heading));
    return column.aliases().stream().filter(byKey::containsKey).map(byKey::get).toList();
  }

  /** Returns a column's cells, without the missing ones. */
  List<String> values(String heading) {
    if (cellsByHeading == null) {
      cellsByHeading = new LinkedHashMap<>();
      for (FileRow row : rows) {
        for (int i = 0; i < row.header().headings().size(); i++) {
          if (!Cells.isNoValue(row.cell(i))) {
            cellsByHeading
                .computeIfAbsent(row.header().heading(i), name -> new ArrayList<>())
                .add(row.cell(i));
          }
        }
      }
    }
    return cellsByHeading.getOrDefault(heading, List.of());
  }

  /** Says whether a column has values, and all of them pass a test. */
  boolean all(String heading, Predicate<String> test) {
    return !values(heading).isEmpty() && values(heading).stream().allMatch(test);
  }

  /** Says whether a column holds anything but the usual spellings of yes and no. */
  boolean holdsOtherThanAnswers(String heading) {
    return !values(heading).stream().allMatch(Cells::isResponse);
  }

  /**
   * Returns the refusal of a file whose columns are in doubt. It shows them with some values, and
   * lets the user say which is which, since a guess would lead to wrong results.
   */
  BadFileException ask(String doubt, Column... wanted) {
    return ask(header(), doubt, wanted);
  }

  BadFileException ask(Header header, String doubt, Column... wanted) {
    return header.error(question(header, doubt, wanted));
  }

  BadFileException ask(FileRow row, String doubt, Column... wanted) {
    return row.error(question(row.header(), doubt, wanted));
  }

  private String question(Header header, String doubt, Column... wanted) {
    String flags =
        Stream.of(wanted)
            .map(column -> "--column " + column.name() + "=HEADING, ")
            .collect(Collectors.joining());
    int hidden = header.headings().size() - COLUMNS_SHOWN;
    return "%s. Say what is meant with %s--ignore-columns; the columns are %s%s"
        .formatted(
            doubt,
            flags.replaceFirst(", $", " or "),
            header.headings().stream()
                .limit(COLUMNS_SHOWN)
                .map(this::withValues)
                .collect(Collectors.joining(", ")),
            hidden > 0 ? " and " + hidden + " more" : "");
  }

  private String withValues(String heading) {
    return values(heading).stream()
        .distinct()
        .limit(VALUES_SHOWN)
        .map(Cells::quote)
        .collect(Collectors.joining(", ", Cells.quote(heading) + " (", ")"));
  }

  /** Returns how many different values a column has. */
  int distinct(String heading) {
    return new HashSet<>(values(heading)).size();
  }

  boolean repeats(String heading) {
    return distinct(heading) < values(heading).size();
  }

  /** Says whether every row has a value of its own, and none is a fraction. */
  boolean couldBeIds(String heading) {
    return values(heading).size() == rows.size()
        && !repeats(heading)
        && values(heading).stream().noneMatch(Decimals::isFraction);
  }
}
