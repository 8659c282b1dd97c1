package io.fitq.files;

import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A pattern in which * stands for any text, ? for one character and # for a whole number. */
final class Glob {
  private Glob() {}

  /** Letter case does not count. */
  static Predicate<String> of(String glob) {
    String regex = glob.codePoints().mapToObj(Glob::piece).collect(Collectors.joining());
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL)
        .asMatchPredicate();
  }

  private static String piece(int character) {
    return switch (character) {
      case '*' -> ".*";
      case '?' -> ".";
      case '#' -> "(?:\\d+|#)";
      default -> Pattern.quote(Character.toString(character));
    };
  }
}
