package io.fitq.user;

import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;

/**
 * Two items of which a user prefers one. Both have the trait's slope, so the user's value cancels.
 */
public final class Pair {
  private Pair() {}

  /** Returns the same name for both orders. It is longer than an item's id may be. */
  public static String key(String one, String other) {
    return one.compareTo(other) > 0
        ? key(other, one)
        : " ".repeat(Limits.ID_BYTES) + one.length() + ":" + one + other;
  }

  /** Returns the log-odds that a user without tastes prefers the first item. */
  public static double logit(Settings trait, Question first, Question second) {
    return trait.get(Setting.SLOPE) * (second.item().difficulty() - first.item().difficulty());
  }
}
