package io.fitq.wire;

import static io.fitq.wire.UnreadableException.invalidField;

import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one record, matched to our schema by name in any letter case, whichever way they
 * were written. Null and absent are the same; a value of the wrong type is refused by name.
 */
final class Fields implements BiConsumer<String, @Nullable Object> {
  private static final int EXCERPT_LENGTH = 160;
  private static final Pattern BASE64 =
      Pattern.compile("(?!\\d+$)([A-Za-z0-9+/]{4}){0,15}[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]{2}");
  private static final String CONNECT_DECIMAL =
      "; if that is a decimal from Kafka Connect, give its converter decimal.format=NUMERIC";
  private static final String DEBEZIUM_DECIMAL =
      "; that is Debezium's VariableScaleDecimal, so give the connector decimal.handling.mode=double";

  private static final Set<String> UNION_BRANCHES =
      Set.of("boolean", "int", "long", "float", "double", "string", "array");

  private static final String A_TIME =
      "milliseconds since the epoch, or ISO 8601 with an offset such as 2026-03-01T09:30:00Z";

  /** Stands for two values of one field, which are a fault only if the field is read. */
  private static final Object AT_ODDS = new Object();

  private final FieldNames names;
  private final BiConsumer<String, @Nullable Object> unknownField;
  private final @Nullable Object[] values;

  Fields(FieldNames names, BiConsumer<String, @Nullable Object> unknownField) {
    this.names = names;
    this.unknownField = unknownField;
    this.values = new Object[names.size()];
  }

  @Override
  public void accept(String name, @Nullable Object value) {
    int position = names.position(name);
    if (position < 0) {
      unknownField.accept(name, value);
      return;
    }
    // A lone feature that is called long or double would look like a union.
    Object given =
        value == null || isCommon(value) || name.equalsIgnoreCase("features")
            ? value
            : plain(value);
    Object earlier = values[position];
    if (earlier == null) {
      values[position] = given;
    } else if (given != null && !agree(name, earlier, given)) {
      values[position] = AT_ODDS;
    }
  }

  /** Returns the value in a union of Avro's JSON encoding, and anything else as it is. */
  static @Nullable Object plain(@Nullable Object value) {
    return value instanceof Map<?, ?> union
            && union.size() == 1
            && UNION_BRANCHES.containsAll(union.keySet())
        ? union.values().iterator().next()
        : value;
  }

  /** Returns the fields of a value that is an object, or null. */
  @SuppressWarnings("unchecked") // The readers make no other maps.
  static @Nullable Map<String, @Nullable Object> ofObject(@Nullable Object value) {
    return value instanceof Map ? (Map<String, @Nullable Object>) value : null;
  }

  static boolean isNested(@Nullable Object value) {
    return value instanceof Map || value instanceof List;
  }

  private static boolean isCommon(Object value) {
    return value instanceof String || value instanceof Boolean || value instanceof Number;
  }

  private static boolean agree(String name, Object one, Object other) {
    return name.equalsIgnoreCase("type")
        ? one.toString().equalsIgnoreCase(other.toString())
        : isCommon(one) ? comparable(one).equals(comparable(other)) : one.equals(other);
  }

  /** Makes true, 1, 1.0 and "1" alike, each of which some field takes for another. */
  private static String comparable(Object value) {
    if (value instanceof Boolean yes) {
      return yes ? "1" : "0";
    }
    return value instanceof Double number && number == number.intValue()
        ? Integer.toString(number.intValue())
        : value.toString();
  }

  boolean has(String name) {
    return get(name) != null;
  }

  /** Says whether a field holds this word, in any letter case. */
  boolean is(String name, String word) {
    return get(name) instanceof String text && text.equalsIgnoreCase(word);
  }

  @Nullable String text(String name) {
    Object value = get(name);
    if (value != null && !isText(value)) {
      throw wrongType(name, "a string");
    }
    return value == null ? null : value.toString();
  }

  /** Whole numbers count as text, since many ids are numbers. */
  static boolean isText(Object value) {
    return value instanceof String
        || value instanceof Integer
        || value instanceof Long
        || value instanceof BigInteger;
  }

  @Nullable Double number(String name) {
    Object value = get(name);
    if (value != null && !(value instanceof Number)) {
      boolean mayBeDecimal = value instanceof String text && BASE64.matcher(text).matches();
      throw invalidField(
          mismatch(name, "a number", value)
              + (mayBeDecimal ? CONNECT_DECIMAL : isVariableScale(value) ? DEBEZIUM_DECIMAL : ""));
    }
    return value == null ? null : Double.valueOf(((Number) value).doubleValue());
  }

  private static boolean isVariableScale(Object value) {
    return value instanceof Map<?, ?> fields && fields.keySet().equals(Set.of("scale", "value"));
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

  /** Returns a list of names, which may be written as one text with bars between them. */
  List<String> names(String name) {
    List<String> names =
        get(name) instanceof String text
            ? Stream.of(text.split("\\|")).map(String::strip).toList()
            : texts(name, "name", "names");
    return names == null ? List.of() : names;
  }

  @Nullable List<String> ids(String name) {
    return texts(name, "id", "item ids");
  }

  private @Nullable List<String> texts(String name, String each, String all) {
    Object value = get(name);
    if (value == null) {
      return null;
    }
    if (!(value instanceof List<?> elements)) {
      throw wrongType(name, "a list of " + all);
    }
    List<String> ids = new ArrayList<>(elements.size());
    for (Object element : elements) {
      if (element == null || !isText(element)) {
        throw invalidField(
            "each %s in %s must be a string or a whole number, but the one at place %s is not"
                .formatted(each, name, ids.size() + 1));
      }
      ids.add(element.toString());
    }
    return List.copyOf(ids);
  }

  @Nullable Map<String, @Nullable Object> object(String name) {
    Object value = get(name);
    if (value != null && ofObject(value) == null) {
      throw wrongType(name, "an object");
    }
    return ofObject(value);
  }

  List<Double> numbers(String name) {
    Object value = get(name);
    if (value == null) {
      return List.of();
    }
    if (value instanceof List<?> list && list.stream().allMatch(Number.class::isInstance)) {
      return list.stream().map(number -> ((Number) number).doubleValue()).toList();
    }
    throw wrongType(name, "a list of numbers");
  }

  Map<String, Double> numbersByName(String name) {
    Object value = get(name);
    if (value instanceof Map<?, ?> union
        && union.size() == 1
        && union.get("map") instanceof Map<?, ?> inner) {
      value = inner;
    }
    if (value == null) {
      return Map.of();
    }
    if (!(value instanceof Map<?, ?> given)) {
      throw wrongType(name, "an object that names its numbers");
    }
    Map<String, Double> numbers = new HashMap<>();
    given.forEach(
        (key, each) -> {
          if (plain(each) instanceof Number number) {
            numbers.put(key.toString(), number.doubleValue());
          } else if (each != null) {
            throw invalidField(mismatch(quoted(key.toString()) + " in " + name, "a number", each));
          }
        });
    return numbers;
  }

  /** Returns milliseconds since the epoch. */
  @Nullable Long time(String name) {
    Object value = get(name);
    if (value == null) {
      return null;
    }
    if (value instanceof BoundedAvro.Counted counted) {
      return switch (counted.logicalType()) {
        case "timestamp-millis" -> counted.count();
        case "timestamp-micros" -> counted.count() / 1000;
        case "timestamp-nanos" -> counted.count() / 1_000_000;
        default ->
            throw invalidField(
                "%s has the logical type %s, which names no instant; use timestamp-millis"
                    .formatted(name, excerpt(counted.logicalType())));
      };
    }
    if (value instanceof Number number && Math.abs(number.doubleValue()) < Long.MAX_VALUE * 1.0) {
      return number.longValue();
    }
    try {
      return OffsetDateTime.parse(value instanceof String text ? text : "")
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw wrongType(name, A_TIME);
    }
  }

  static String misspelt(String name, String meant) {
    return name + " is not a field; spell it " + meant + ", or rename it";
  }

  /** Shortens a user's text for a message. */
  static String excerpt(String text) {
    return text.length() <= EXCERPT_LENGTH ? text : text.substring(0, EXCERPT_LENGTH) + "...";
  }

  /** Marks a user's text in a message, so that {@link RecordWriter} can keep it out of a topic. */
  static String quoted(String text) {
    return "'" + excerpt(text) + "'";
  }

  private @Nullable Object get(String name) {
    Object value = values[names.position(name)];
    if (value == AT_ODDS) {
      throw invalidField(name + " is given twice, with different values; send it once");
    }
    return value;
  }

  private UnreadableException wrongType(String name, String expected) {
    return invalidField(mismatch(name, expected, get(name)));
  }

  /** Says what a field must be, and what it is. */
  static String mismatch(String name, String expected, @Nullable Object value) {
    return name + " must be " + expected + ", but is " + described(value);
  }

  private static String described(@Nullable Object value) {
    if (isNested(value)) {
      return "an object or a list";
    }
    if (value instanceof byte[]) {
      return "bytes";
    }
    return value instanceof String text ? "the string " + quoted(text) : excerpt("" + value);
  }
}
