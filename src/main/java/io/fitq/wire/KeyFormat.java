package io.fitq.wire;

import io.fitq.session.ValueType;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** A way in which a producer writes the user id into an event's key. */
public enum KeyFormat {
  /** The id itself in UTF-8. */
  STRING("plain text"),
  /** A JSON string or whole number, or an object with one such field. */
  JSON("JSON"),
  /** What Kafka Connect's StringConverter makes of a struct with one field. */
  STRUCT("a Kafka Connect struct"),
  /** Eight bytes, as Kafka's LongSerializer writes them. */
  LONG("a binary long"),
  /** Four bytes, as Kafka's IntegerSerializer writes them. */
  INT("a binary int"),
  /** A string, a whole number or a record with one such field, whose schema is in the registry. */
  AVRO("Avro");

  /** The header in which a record names the format of its own key, whatever the setting says. */
  public static final String HEADER = "fitq.keyFormat";

  private final String description;

  KeyFormat(String description) {
    this.description = description;
  }

  /** Reads names with commas between them; throws {@link IllegalArgumentException}. */
  public static Set<KeyFormat> parse(String names) {
    Set<KeyFormat> formats = EnumSet.noneOf(KeyFormat.class);
    for (String name : names.split(",", -1)) {
      formats.add(valueOf(name.strip().toUpperCase(Locale.ROOT)));
    }
    return Collections.unmodifiableSet(formats);
  }

  /** Returns the text that {@link #parse} reads. */
  public static String print(Set<KeyFormat> formats) {
    return formats.stream().map(KeyFormat::text).collect(Collectors.joining(","));
  }

  /** A short Avro key has eight bytes and begins with a zero, as most longs do. */
  public static boolean canBeToldApart(Set<KeyFormat> formats) {
    return !(formats.contains(LONG) && formats.contains(AVRO));
  }

  /** Returns its name as the setting and the header spell it. */
  public String text() {
    return ValueType.lowerCase(this);
  }

  /** Completes the sentence "the key looks like …". */
  public String description() {
    return description;
  }
}
