package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Matches the names of fields in any letter case. */
final class Names {
  private Names() {}

  /** Says whether the field is there, even if it is null. */
  static boolean has(Map<String, @Nullable Object> fields, String name) {
    return fields.keySet().stream().anyMatch(name::equalsIgnoreCase);
  }

  /** Returns the first value of this name that is not null. */
  static @Nullable Object first(Map<String, @Nullable Object> fields, String name) {
    if (fields instanceof AvroFields avro) {
      return avro.first(name);
    }
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      if (field.getValue() != null && name.equalsIgnoreCase(field.getKey())) {
        return field.getValue();
      }
    }
    return null;
  }

  /** Like {@link #first}, but refuses a second value. */
  static @Nullable Object only(Map<String, @Nullable Object> fields, String name) {
    long values =
        fields.entrySet().stream()
            .filter(field -> field.getValue() != null && name.equalsIgnoreCase(field.getKey()))
            .count();
    if (values > 1) {
      throw invalidField(name + " is given twice, in different letter case; send it once");
    }
    return first(fields, name);
  }

  static String lowerCase(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
