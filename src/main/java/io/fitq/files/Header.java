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

/** The headings of a table, or the keys of a JSON object, matched to the columns of its kind. */
final class Header {
  static final int ABSENT = -1;

  /** How R, readr and pandas head a column of row names. */
  private static final Pattern ROW_NAMES = Pattern.compile("|X|\\.\\.\\.1|Unnamed: 0|rownames?");

  private final Source source;
  private final long line;
  private final List<String> headings;
  private final List<String> keys;
  private final List<String> quoted;
  private final FileKind kind;
  private final Set<String> ignored;

  /** The columns that --column names, or that stand under an alias. */
  private final IdentityHashMap<Column, Integer> chosen = new IdentityHashMap<>();

  private final IdentityHashMap<Column, Integer> positions = new IdentityHashMap<>();
  private final List<Integer> others = new ArrayList<>();
  private final List<Integer> features = new ArrayList<>();

  /** The headings that mean a column which another heading gives. */
  private final Map<Integer, Column> displaced = new TreeMap<>();

  Header(Source source, long line, List<String> headings, FileKind kind) {
    this.source = source;
    this.line = line;
    this.headings = headings;
    this.keys = headings.stream().map(Column::key).toList();
    this.quoted = headings.stream().map(Cells::quote).toList();
    this.kind = kind;
    ReadOptions options = source.options();
    this.ignored = options.ignoredColumns().stream().map(Column::key).collect(Collectors.toSet());
    options.namings(kind).forEach(this::follow);
    options.skippedRows(kind).stream()
        .filter(rule -> find(rule.left()) != ABSENT)
        .forEach(options::met);
    positions.putAll(chosen);
    Set<Integer> taken = new HashSet<>(chosen.values());
    for (int i = hasRowNames() ? 1 : 0; i < headings.size(); i++) {
      if (!isIgnored(i) && !taken.contains(i)) {
        place(i);
      }
    }
  }

  /** Returns this header with the columns that it lacks taken from other headings. */
  Header with(Map<Column, String> aliases) {
    Header completed = new Header(source, line, headings, kind);
    aliases.forEach(
        (column, heading) -> {
          Integer position = find(heading);
          if (position != ABSENT && !has(column)) {
            completed.positions.values().removeIf(position::equals);
            completed.others.removeIf(position::equals);
            completed.displaced.remove(position);
            completed.positions.put(column, position);
            completed.chosen.put(column, position);
          }
        });
    return completed;
  }

  private void follow(ReadOptions.Pair naming) {
    Column column = kind.called(naming.left());
    int position = find(naming.right());
    if (column == null || position == ABSENT) {
      return;
    }
    Integer earlier = chosen.put(column, position);
    if (earlier != null && earlier != position) {
      throw error(
          "--column gives both %s as %s; start each value with log: or bank: to say which file it is for"
              .formatted(Cells.list(List.of(heading(earlier), heading(position))), column.name()));
    }
    source.options().met(naming);
  }

  private void place(int position) {
    for (Column column : kind.columns()) {
      if (column.matches(key(position))) {
        if (positions.putIfAbsent(column, position) == null) {
          return;
        }
        displaced.put(position, column);
      }
    }
    boolean feature = kind == FileKind.BANK && source.options().isFeature(heading(position));
    (feature ? features : others).add(position);
  }

  /** Returns the position of a heading that the user has typed. An exact match comes first. */
  int find(String heading) {
    int exact = headings.indexOf(heading);
    String key = Column.key(heading);
    return exact != ABSENT || key.isEmpty() ? exact : keys.indexOf(key);
  }

  FileKind kind() {
    return kind;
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

  /** Returns a heading as a message shows it. Each row's ids are checked under that name. */
  String quoted(int position) {
    return quoted.get(position);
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

  boolean isChosen(Column column) {
    return chosen.containsKey(column);
  }

  boolean isIgnored(int position) {
    return ignored.contains(key(position));
  }

  Map<Integer, Column> displaced() {
    return displaced;
  }

  boolean hasRowNames() {
    return headings.size() > 1 && ROW_NAMES.matcher(heading(0)).matches();
  }

  /** Returns the positions of the columns that are neither known nor ignored on request. */
  List<Integer> others() {
    return others;
  }

  /** Returns the headings of those other columns that have one. */
  List<String> otherHeadings() {
    return others.stream().map(this::heading).filter(heading -> !heading.isEmpty()).toList();
  }

  /** Returns the positions of the columns that --feature-columns names. */
  List<Integer> features() {
    return features;
  }

  BadFileException error(String cause) {
    return source.error(line, cause);
  }
}
