package io.fitq.wire;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of a record's fields, found in any letter case. */
final class FieldNames {
  private final int size;
  private final Map<String, Integer> positions = new HashMap<>();

  FieldNames(List<String> names) {
    size = names.size();
    for (int position = 0; position < size; position++) {
      // Interned, so that the look-ups by literal on each event compare no characters.
      positions.put(names.get(position).intern(), position);
      positions.put(Names.lowerCase(names.get(position)), position);
    }
  }

  /** Returns the place of the field of this name, or -1. */
  int position(String name) {
    Integer position = positions.get(name);
    return position != null ? position : positions.getOrDefault(Names.lowerCase(name), -1);
  }

  int size() {
    return size;
  }
}
