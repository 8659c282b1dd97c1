package io.fitq.wire;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of a record's fields, found in any letter case. */
final class FieldNames {
  private final List<String> names;
  private final Map<String, Integer> positions = new HashMap<>();

  FieldNames(List<String> names) {
    this.names = names;
    for (int position = 0; position < names.size(); position++) {
      // Interned, so that the look-ups by literal on each event compare no characters.
      positions.put(names.get(position).intern(), position);
      positions.put(Names.lowerCase(names.get(position)), position);
    }
  }

  FieldNames without(String... others) {
    List<String> dropped = List.of(others);
    return new FieldNames(names.stream().filter(name -> !dropped.contains(name)).toList());
  }

  /** Returns the place of the field of this name, or -1. */
  int position(String name) {
    Integer position = positions.get(name);
    return position != null ? position : positions.getOrDefault(Names.lowerCase(name), -1);
  }

  int size() {
    return names.size();
  }
}
