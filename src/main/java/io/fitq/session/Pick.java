package io.fitq.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An item in a user's ranking. Read it through its accessors: later releases may add components.
 *
 * @param itemId the item
 * @param probability the chance that the user says yes to it
 * @param rating the one that is expected, if the trait has ratings
 * @param because up to three tags or features that most speak for it, the strongest first
 */
public record Pick(
    String itemId, double probability, @Nullable Double rating, List<Reason> because) {
  /**
   * A reason for a pick.
   *
   * @param tag a tag or a feature of the item
   * @param effect what the user's taste for it adds to the log-odds of a yes; always above 0
   */
  public record Reason(String tag, double effect) {}
}
