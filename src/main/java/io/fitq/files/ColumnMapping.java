package io.fitq.files;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which heading of a file gives which column, once aliases are taken into account. */
final class ColumnMapping {
  /** JSON objects can bring new keys without end. */
  private static final int MOST_UNUSED = 1000;

  private final Preview preview;
  private final Map<Column, String> aliases = new LinkedHashMap<>();
  private final Map<Header, Header> completed = new WeakHashMap<>();
  private final Set<String> unused = new LinkedHashSet<>();

  ColumnMapping(Preview preview) {
    this.preview = preview;
  }

  @Nullable String heading(Column column) {
    return aliases.getOrDefault(column, preview.heading(column));
  }

  boolean has(Column column) {
    return heading(column) != null;
  }

  boolean isAlias(Column column) {
    return aliases.containsKey(column);
  }

  boolean hasAliases() {
    return !aliases.isEmpty();
  }

  /** Takes the first of these headings for a column, if the file lacks it. */
  void take(Column column, List<String> headings) {
    if (!has(column) && !headings.isEmpty()) {
      aliases.put(column, headings.get(0));
    }
  }

  /** Returns the headings of the preview that give no column. */
  List<String> free() {
    return preview.others().stream().filter(name -> !aliases.containsValue(name)).toList();
  }

  /** Returns a row under its completed header. Each header is checked when it first comes. */
  FileRow apply(FileRow written, Consumer<Header> check) {
    Header header = completed.get(written.header());
    if (header == null) {
      header = written.header().with(aliases);
      refuseClashes(header, header.kind().main());
      refuseMisspellings(header);
      check.accept(header);
      header.otherHeadings().forEach(this::passOver);
      completed.put(written.header(), header);
    }
    return written.under(header);
  }

  /** Refuses two headings for one of these columns, unless --column has chosen. */
  void refuseClashes(Header header, Collection<Column> among) {
    header
        .displaced()
        .forEach(
            (position, column) -> {
              if (among.contains(column) && !header.isChosen(column)) {
                throw preview.ask(
                    header,
                    "columns %s and %s both give %s"
                        .formatted(
                            Cells.quote(header.heading(column)),
                            header.quoted(position),
                            column.name()),
                    column);
              }
            });
  }

  private void refuseMisspellings(Header header) {
    for (int position : header.others()) {
      for (Column column : header.kind().main()) {
        if (!header.has(column) && column.resembles(header.key(position))) {
          throw preview.ask(
              header,
              "column %s looks like a misspelling of %s"
                  .formatted(header.quoted(position), column.name()),
              column);
        }
      }
    }
  }

  void require(Header header, Column column, String what) {
    if (!header.has(column)) {
      throw preview.ask(header, "no column gives " + what, column);
    }
  }

  void passOver(String heading) {
    if (unused.size() < MOST_UNUSED) {
      unused.add(heading);
    }
  }

  /** Says which aliases were taken. It comes first, as it may explain a refusal. */
  void reportAliases() {
    if (hasAliases()) {
      preview
          .source()
          .note(
              aliases.entrySet().stream()
                  .map(entry -> Cells.quote(entry.getValue()) + " as " + entry.getKey().name())
                  .collect(Collectors.joining(", ", "read ", "; --column changes that")));
    }
  }

  /** The expected headings go without saying. */
  void reportUnused(List<String> expected) {
    expected.forEach(unused::remove);
    if (!unused.isEmpty()) {
      preview.source().note("columns that are not used: " + Cells.list(unused));
    }
  }
}
