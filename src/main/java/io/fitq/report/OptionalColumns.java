package io.fitq.report;

import io.fitq.files.ListCells;
import io.fitq.selection.ListedItem;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that a written catalog has only if some item fills them. */
final class OptionalColumns {
  static final List<String> NAMES = List.of("group", "tags", "features", "vector", "se_vector");

  private final List<String> filled;

  OptionalColumns(Stream<ListedItem> rows) {
    Set<String> seen = new HashSet<>();
    rows.forEach(row -> seen.addAll(of(row).keySet()));
    filled = NAMES.stream().filter(seen::contains).toList();
  }

  /** Returns the values that a row has, by column. */
  static Map<String, Object> of(ListedItem row) {
    Map<String, Object> values = new LinkedHashMap<>();
    if (row.group() != null) {
      values.put("group", row.group());
    }
    if (!row.description().tags().isEmpty()) {
      values.put("tags", row.description().tags());
    }
    if (!row.description().features().isEmpty()) {
      values.put("features", row.description().features());
    }
    if (row.vector().size() > 0) {
      values.put("vector", row.vector().means().stream().map(Double::floatValue).toList());
      values.put("se_vector", row.vector().errors().stream().map(Double::floatValue).toList());
    }
    return values;
  }

  List<String> after(List<String> headings) {
    return Stream.concat(headings.stream(), filled.stream()).toList();
  }

  @Nullable Object[] after(@Nullable Object[] cells, ListedItem row) {
    Map<String, Object> values = of(row);
    values.computeIfPresent("tags", (name, tags) -> ListCells.ofNames(row.description().tags()));
    @Nullable Object[] all = Arrays.copyOf(cells, cells.length + filled.size());
    for (int i = 0; i < filled.size(); i++) {
      Object value = values.get(filled.get(i));
      all[cells.length + i] =
          value == null || value instanceof String ? value : ListCells.asJson(value);
    }
    return all;
  }
}
