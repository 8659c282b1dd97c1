package io.fitq.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The headings of a table, or the keys of a JSON object, matched to the columns of a reader. */
final class Header {
  static final int ABSENT = -1;

  /** How R, readr and pandas head a column of row names. */
  private static final Pattern ROW_NAMES = Pattern.compile("|X|\\.\\.\\.1|Unnamed: 0|rownames?");

  private final Source source;
  private final long line;
  private final List<String> headings;
  private final List<String> keys;
  private final Vocabulary vocabulary;
  private final List<Column> known;
  private final Set<String> ignored;

  /** The columns that the user has named, or that the reader has recognised. */
  private final IdentityHashMap<Column, Integer> chosen = new IdentityHashMap<>();

  private final IdentityHashMap<Column, Integer> positions = new IdentityHashMap<>();
  private final List<Integer> others = new ArrayList<>();
  private final List<Integer> features = new ArrayList<>();
  private final Set<Integer> displaced = new HashSet<>();
  private final Map<Integer, Column> clashes = new TreeMap<>();

  Header(Source source, long line, List<String> headings, Vocabulary vocabulary) {
    this.source = source;
    this.line = line;
    this.headings = headings;
    this.keys = headings.stream().map(Column::key).toList();
    this.vocabulary = vocabulary;
    this.known = vocabulary.columns();
    this.ignored =
        source.hints().ignoredColumns().stream().map(Column::key).collect(Collectors.toSet());
    source.hints().namings(vocabulary).forEach(this::follow);
    source.hints().skippedRows(vocabulary).stream()
        .filter(rule -> find(rule.left()) != ABSENT)
        .forEach(source.hints()::met);
    placeAll();
  }

  private Header(Header first, List<Column> known) {
    this.source = first.source;
    this.line = first.line;
    this.headings = first.headings;
    this.keys = first.keys;
    this.vocabulary = first.vocabulary;
    this.known = known;
    this.ignored = first.ignored;
    chosen.putAll(first.chosen);
  }

  /**
   * Returns this header as its reader takes it.
   *
   * @param recognised columns that the reader has found under other headings
   * @param optional those of the vocabulary's optional columns that it reads
   */
  Header with(Map<Column, String> recognised, List<Column> optional) {
    Header completed = new Header(this, Stream.concat(known.stream(), optional.stream()).toList());
    recognised.forEach(
        (column, heading) -> {
          int position = find(heading);
          if (position != ABSENT && !has(column)) {
            completed.chosen.put(column, position);
          }
        });
    completed.placeAll();
    return completed;
  }

  private void follow(Hints.Pair naming) {
    Column column = vocabulary.called(naming.left());
    int position = find(naming.right());
    if (column == null || position == ABSENT) {
      return;
    }
    Integer earlier = chosen.put(column, position);
    if (earlier != null && earlier != position) {
      throw error(
          "--column gives both %s and %s as %s; start each value with log: or bank: to say which file it is for"
              .formatted(quote(earlier), quote(position), column.name()));
    }
    source.hints().met(naming);
  }

  private void placeAll() {
    positions.putAll(chosen);
    for (int i = hasRowNames() ? 1 : 0; i < headings.size(); i++) {
      if (!isIgnored(i) && !chosen.containsValue(i)) {
        place(i);
      }
    }
  }

  private void place(int position) {
    for (Column column : known) {
      if (column.matches(key(position))) {
        if (positions.putIfAbsent(column, position) == null) {
          return;
        }
        displaced.add(position);
        if (!chosen.containsKey(column)) {
          clashes.put(position, column);
        }
      }
    }
    boolean feature =
        vocabulary.kind().equals(Vocabulary.BANK)
            && !BankFile.CALIBRATION_COLUMNS.contains(heading(position))
            && source.hints().isFeature(heading(position));
    (feature ? features : others).add(position);
  }

  /** Returns the position of a heading that the user has typed. An exact match comes first. */
  int find(String heading) {
    int exact = headings.indexOf(heading);
    String key = Column.key(heading);
    return exact != ABSENT || key.isEmpty() ? exact : keys.indexOf(key);
  }

  Vocabulary vocabulary() {
    return vocabulary;
  }

  List<String> headings() {
    return headings;
  }

  String heading(int position) {
    return headings.get(position);
  }

  /** Returns the heading of a column that this header has. */
  String heading(Column column) {
    return heading(position(column));
  }

  String key(int position) {
    return keys.get(position);
  }

  int position(Column column) {
    return positions.getOrDefault(column, ABSENT);
  }

  boolean has(Column column) {
    return positions.containsKey(column);
  }

  /** Says whether a column was named by the user or recognised by the reader. */
  boolean isChosen(Column column) {
    return chosen.containsKey(column);
  }

  boolean isIgnored(int position) {
    return ignored.contains(key(position));
  }

  /** Says whether a heading means a column that another heading gives. */
  boolean isDisplaced(int position) {
    return displaced.contains(position);
  }

  boolean hasRowNames() {
    return headings.size() > 1 && ROW_NAMES.matcher(heading(0)).matches();
  }

  /** Returns the positions of the columns that are neither known nor ignored on request. */
  List<Integer> others() {
    return others;
  }

  /** Returns the positions of the columns that --feature-columns names. */
  List<Integer> features() {
    return features;
  }

  /** Returns the headings of those other columns that have one. */
  List<String> otherHeadings() {
    return others.stream().map(this::heading).filter(heading -> !heading.isEmpty()).toList();
  }

  /** Refuses two headings for one column, and one that looks misspelt. */
  void refuseDoubts() {
    refuseClashes(known);
    refuseMisspellings(vocabulary.columns());
  }

  /** Ignoring a misspelt column would silently put a default in its place. */
  void refuseMisspellings(List<Column> among) {
    for (int position : others) {
      for (Column column : among) {
        if (!has(column) && column.resembles(key(position))) {
          throw error(
              "column %s looks like a misspelling of %s; if it is, %s"
                  .formatted(
                      quote(position),
                      column.name(),
                      Flags.nameOrIgnore(column, heading(position))));
        }
      }
    }
  }

  void refuseClashes(List<Column> among) {
    clashes.forEach(
        (position, column) -> {
          if (among.contains(column)) {
            int first = position(column);
            throw error(
                "columns %s and %s both give %s; %s"
                    .formatted(
                        quote(first),
                        quote(position),
                        column.name(),
                        heading(first).equals(heading(position))
                            ? "rename one"
                            : "choose one, as in " + Flags.column(column, heading(first))));
          }
        });
  }

  /** Returns the exception for a header that lacks something. */
  BadFileException lacks(String what, String cure) {
    return error("no column gives " + what + "; " + cure);
  }

  BadFileException error(String cause) {
    return source.error(line, cause);
  }

  private String quote(int position) {
    return Cells.quote(heading(position));
  }
}
