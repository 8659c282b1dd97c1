package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.math.BigInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one record, matched to our schema by name, whichever way they were written. Null
 * and absent are the same; a value of the wrong type is refused by name.
 */
final class Fields implements BiConsumer<String, @Nullable Object> {
  /** Stands for an object, array or map, which none of our fields is. */
  static final Object NESTED = "(nested value)".toCharArray();

  private static final int EXCERPT_LENGTH = 160;

  private final RecordType type;
  private final Consumer<String> unknownField;
  private final @Nullable Object[] values;

  Fields(RecordType type, Consumer<String> unknownField) {
    this.type = type;
    this.unknownField = unknownField;
    this.values = new Object[type.schema().getFields().size()];
  }

  @Override
  public void accept(String name, @Nullable Object value) {
    int position = type.position(name);
    if (position < 0) {
      unknownField.accept(name);
    } else {
      values[position] = value;
    }
  }

  @Nullable String text(String name) {
    Object value = get(name);
    if (value == null || value instanceof String) {
      return (String) value;
    }
    if (value instanceof Integer || value instanceof Long || value instanceof BigInteger) {
      return value.toString();
    }
    throw wrongType(name, "a string");
  }

  @Nullable Double number(String name) {
    Object value = get(name);
    if (value != null && !(value instanceof Number)) {
      throw wrongType(name, "a number");
    }
    return value == null ? null : Double.valueOf(((Number) value).doubleValue());
  }

  @Nullable Integer count(String name) {
    Double value = number(name);
    if (value != null && value != value.intValue()) {
      throw wrongType(name, "a whole number below 2^31");
    }
    return value == null ? null : Integer.valueOf(value.intValue());
  }

  @Nullable Boolean flag(String name) {
    Object value = get(name);
    if (value == null || value instanceof Boolean) {
      return (Boolean) value;
    }
    if (value instanceof Number number
        && (number.doubleValue() == 0 || number.doubleValue() == 1)) {
      return number.doubleValue() == 1;
    }
    throw wrongType(name, "true, false, 1 or 0");
  }

  /** Shortens a user's text for a message. */
  static String excerpt(String text) {
    return text.length() <= EXCERPT_LENGTH ? text : text.substring(0, EXCERPT_LENGTH) + "...";
  }

  private @Nullable Object get(String name) {
    return values[type.position(name)];
  }

  private UnreadableException wrongType(String name, String expected) {
    Object value = get(name);
    String found =
        value instanceof char[] || value instanceof byte[]
            ? "not a plain value (plain JSON has no union wrappers)"
            : value instanceof String text ? "the string \"" + excerpt(text) + "\"" : "" + value;
    return invalidField(name + " must be " + expected + ", but is " + excerpt(found));
  }
}
