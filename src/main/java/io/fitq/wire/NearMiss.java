package io.fitq.wire;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Tells a misspelling of a known name from a name of the user's own. */
public final class NearMiss {
  private static final DamerauLevenshteinDistance DISTANCE = new DamerauLevenshteinDistance();
  private static final int LONGEST_NAME = 32;

  private NearMiss() {}

  /** Returns the known name that was probably meant. */
  public static Optional<String> of(String name, Collection<String> known) {
    if (name.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    String bare = bare(name);
    return known.stream().filter(candidate -> isNear(bare, bare(candidate))).findFirst();
  }

  /**
   * Says whether a field's name is more likely a slip than another name. Two letters make lessonId
   * of sessionId and candidateId of candidates, so only the longest words may differ in two.
   */
  static boolean isMisspelling(String name, String known) {
    boolean longWord = known.equals("difficulty") || known.equals("initialEstimate");
    return name.length() <= LONGEST_NAME
        && (isNear(bare(name), bare(known), longWord ? 2 : 1)
            || (known.equals("itemId") && name.equalsIgnoreCase("item")));
  }

  private static boolean isNear(String name, String known) {
    return isNear(name, known, known.length() >= 9 ? 2 : 1);
  }

  private static boolean isNear(String name, String known, int allowed) {
    if (Math.abs(name.length() - known.length()) > allowed) {
      return false;
    }
    // One other letter makes a short name another word: stem, train.
    boolean otherWord =
        known.length() <= 5
            && name.length() == known.length()
            && name.chars().sum() != known.chars().sum();
    return !otherWord && DISTANCE.apply(name, known) <= allowed;
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "").replace(" ", "");
  }
}
