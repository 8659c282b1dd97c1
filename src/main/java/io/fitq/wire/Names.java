package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Matches the names of fields in any letter case. */
final class Names {
  private static final Map<RecordType, Map<String, String>> BY_LOWER_CASE =
      new EnumMap<>(RecordType.class);

  static {
    for (RecordType type : RecordType.values()) {
      BY_LOWER_CASE.put(
          type,
          type.latest().schema().getFields().stream()
              .map(Schema.Field::name)
              .collect(Collectors.toUnmodifiableMap(Names::lowerCase, name -> name)));
    }
  }

  private Names() {}

  /** Returns a name as the record's latest schema spells it, or null if that has no such field. */
  static @Nullable String inSchema(RecordType type, String name) {
    return BY_LOWER_CASE.getOrDefault(type, Map.of()).get(lowerCase(name));
  }

  /** Says whether the field is there, even if it is null. */
  static boolean has(Map<String, @Nullable Object> fields, String name) {
    return fields.keySet().stream().anyMatch(name::equalsIgnoreCase);
  }

  /** Returns the first value of this name that is not null. */
  static @Nullable Object first(Map<String, @Nullable Object> fields, String name) {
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
