package io.fitq.session;

import io.fitq.selection.Range;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The values that a setting may take, and their form as text.
 *
 * @param allowed completes the sentence "it must be …"
 * @param parser may throw {@link IllegalArgumentException} or {@link ArithmeticException}
 */
public record ValueType<T>(
    String allowed, Function<String, T> parser, Predicate<T> check, Function<T, String> printer) {

  private static final Pattern DURATION = Pattern.compile("(\\d{1,10}) ?(ms|s|m|h|d)");
  private static final Duration NEVER = Duration.ofDays(365_000);

  /**
   * Reads a value; throws {@link InvalidSettingException}, naming the key, if it is not allowed.
   */
  public T parse(String key, String text) {
    T value;
    try {
      value = parser.apply(text.strip());
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw refusal(key, text);
    }
    if (!check.test(value)) {
      throw refusal(key, text);
    }
    return value;
  }

  T checked(String key, T value) {
    if (!check.test(value)) {
      throw refusal(key, printer.apply(value));
    }
    return value;
  }

  private InvalidSettingException refusal(String key, String text) {
    return new InvalidSettingException(key + " must be " + allowed + ", but is '" + text + "'");
  }

  static ValueType<Double> number(String allowed, Predicate<Double> check) {
    return new ValueType<>(allowed, ValueType::parseNumber, check, ValueType::printNumber);
  }

  public static ValueType<Integer> count(int least, int most) {
    return new ValueType<>(
        "a whole number from " + least + " to " + most,
        text -> new BigDecimal(text).intValueExact(),
        value -> value >= least && value <= most,
        String::valueOf);
  }

  public static ValueType<Boolean> flag() {
    return new ValueType<>(
        "true or false",
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true", "yes", "on" -> true;
              case "false", "no", "off" -> false;
              default -> throw new IllegalArgumentException();
            },
        value -> true,
        String::valueOf);
  }

  static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
    return new ValueType<>(
        Arrays.stream(type.getEnumConstants())
            .map(ValueType::lowerCase)
            .collect(Collectors.joining(", ", "one of ", "")),
        text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT)),
        value -> true,
        ValueType::lowerCase);
  }

  static ValueType<Range> range() {
    return new ValueType<>(
        "two numbers from -1e9 to 1e9, the lower first",
        ValueType::parseRange,
        value -> true,
        range -> printNumber(range.lowest()) + "," + printNumber(range.highest()));
  }

  public static ValueType<Duration> duration() {
    return new ValueType<>(
        "a duration such as 500ms, 30s, 15m, 12h or 7d, or never",
        ValueType::parseDuration,
        value -> value.compareTo(Duration.ofMillis(1)) >= 0 && value.compareTo(NEVER) <= 0,
        ValueType::printDuration);
  }

  /** Returns a constant's name as settings and outputs spell it. */
  public static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Unlike {@link Double#parseDouble}, it refuses NaN and suffixes as in "5d". */
  static double parseNumber(String text) {
    return new BigDecimal(text.strip()).doubleValue();
  }

  /** Returns a number as settings spell it. */
  public static String printNumber(double value) {
    return Double.toString(value).replaceFirst("\\.0$", "");
  }

  private static Range parseRange(String text) {
    String[] ends = text.replaceAll("^\\[|]$", "").split(",", -1);
    if (ends.length != 2) {
      throw new IllegalArgumentException();
    }
    return new Range(parseNumber(ends[0]), parseNumber(ends[1]));
  }

  private static Duration parseDuration(String text) {
    if (text.equalsIgnoreCase("never")) {
      return NEVER;
    }
    Matcher matcher = DURATION.matcher(text);
    if (!matcher.matches()) {
      return parseIsoDuration(text);
    }
    ChronoUnit unit =
        switch (matcher.group(2)) {
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> ChronoUnit.DAYS;
        };
    return Duration.of(Long.parseLong(matcher.group(1)), unit);
  }

  private static Duration parseIsoDuration(String text) {
    try {
      return Duration.parse(text);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static String printDuration(Duration value) {
    if (value.equals(NEVER)) {
      return "never";
    }
    if (value.equals(Duration.ofDays(value.toDays()))) {
      return value.toDays() + "d";
    }
    if (value.equals(Duration.ofSeconds(value.toSeconds()))) {
      return value.toSeconds() + "s";
    }
    return value.toString();
  }
}
