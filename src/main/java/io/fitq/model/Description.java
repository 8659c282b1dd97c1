package io.fitq.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What is known of an item besides its curve. The constructor throws {@link
 * IllegalArgumentException}, naming the cause, if a limit is passed or a number is not finite.
 *
 * @param tags names such as genres or skills; a name that is given twice counts once
 * @param features named numbers, in any units
 */
public record Description(List<String> tags, Map<String, Double> features) {
  /** The most tags of one item. */
  public static final int MOST_TAGS = 32;

  /** The most features of one item, and of all the items of a trait together. */
  public static final int MOST_FEATURES = 256;

  /** The most characters in the name of a tag or a feature. */
  public static final int LONGEST_NAME = 64;

  /** That of an item of which nothing is said. */
  public static final Description NONE = new Description(List.of(), Map.of());

  /** Checks and copies the parts. */
  public Description {
    tags = tags.stream().distinct().toList();
    if (tags.size() > MOST_TAGS) {
      throw new IllegalArgumentException(
          "an item may have " + MOST_TAGS + " tags, but this has " + tags.size());
    }
    if (features.size() > MOST_FEATURES) {
      throw new IllegalArgumentException(
          "an item may have " + MOST_FEATURES + " features, but this has " + features.size());
    }
    tags.forEach(tag -> checkName("tag", tag));
    features.forEach(Description::checkFeature);
    features = features.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(features));
  }

  /** Returns the description of an item that has only tags. */
  public static Description of(List<String> tags) {
    return tags.isEmpty() ? NONE : new Description(tags, Map.of());
  }

  /**
   * Returns the description by as many of these tags as the limits allow. It is for an event, whose
   * response must count whatever its tags are.
   */
  public static Description firstOf(List<String> tags) {
    return tags.isEmpty()
        ? NONE
        : of(
            tags.stream()
                .filter(tag -> fits(tag) && !hasHalfPair(tag))
                .distinct()
                .limit(MOST_TAGS)
                .toList());
  }

  /** Says whether it has neither tags nor features. */
  public boolean isEmpty() {
    return tags.isEmpty() && features.isEmpty();
  }

  private static void checkFeature(String name, double value) {
    checkName("feature", name);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "the feature '" + name + "' must be a finite number, but is " + value);
    }
  }

  private static boolean fits(String name) {
    return !name.isBlank() && name.length() <= LONGEST_NAME;
  }

  private static boolean hasHalfPair(String name) {
    return name.codePoints().anyMatch(each -> Character.getType(each) == Character.SURROGATE);
  }

  private static void checkName(String kind, String name) {
    if (!fits(name)) {
      throw new IllegalArgumentException(
          "the name of a " + kind + " must have 1 to " + LONGEST_NAME + " characters");
    }
    if (hasHalfPair(name)) {
      throw new IllegalArgumentException(
          "the name of a " + kind + " holds half of a surrogate pair");
    }
  }
}
