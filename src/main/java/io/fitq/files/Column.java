package io.fitq.files;

import io.fitq.wire.NearMiss;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A column that a reader knows. Letter case, spaces and punctuation do not count in its names.
 *
 * @param name what messages and --column call it
 * @param names the headings that always mean it
 * @param aliases other tools' headings, the likeliest first. A reader turns to them only if it has
 *     none of the names, since in another file they may be the user's own columns.
 */
record Column(String name, List<String> names, List<String> aliases) {
  /** With it goes the type that RecBole puts after a heading, as in user_id:token. */
  private static final Pattern PUNCTUATION =
      Pattern.compile("(?i):(?:token|float)(?:_seq)?$|[^\\p{L}\\p{N}]");

  private static final int SHORTEST_WORD = 4;

  static Column of(String... names) {
    return new Column(names[0], List.of(names), List.of());
  }

  /** Returns a column that no heading means by itself. */
  static Column called(String name) {
    return new Column(name, List.of(), List.of());
  }

  /** Takes the aliases with spaces between them. */
  Column or(String spacedAliases) {
    return new Column(name, names, keys(spacedAliases));
  }

  /** Returns the form in which names are compared. */
  static String key(String heading) {
    return PUNCTUATION.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
  }

  static List<String> keys(String spacedNames) {
    return Pattern.compile("\\s+").splitAsStream(spacedNames.strip()).map(Column::key).toList();
  }

  boolean matches(String key) {
    return names.stream().anyMatch(key::equalsIgnoreCase);
  }

  /** Says whether --column may call it so. */
  boolean isCalled(String key) {
    return matches(key) || key(name).equals(key);
  }

  /** Says whether a key is a slip of the hand away. A number, as in item1, is not a slip. */
  boolean resembles(String key) {
    List<String> words = names.stream().filter(word -> word.length() >= SHORTEST_WORD).toList();
    return key.chars().noneMatch(Character::isDigit) && NearMiss.of(key, words).isPresent();
  }
}
