package io.fitq.items;

import io.fitq.model.Beliefs;
import io.fitq.model.Innovation;
import java.util.List;

/**
 * What a response tells an item's {@link Appeal}. It does not name the user.
 *
 * @param asked whether it answered a query that named the item
 * @param tags those of the event, if the item does not have them yet
 * @param start the catalog's vector, if none has been learnt yet
 * @param tastes the coefficient of each number of the item's vector in the user's value for it
 * @param atZero what the response says about that value, as if the vector were all zeros
 */
public record Encounter(
    boolean asked,
    List<String> tags,
    Beliefs start,
    Beliefs tastes,
    Innovation atZero,
    Appeal.Surplus rating) {
  public static final Encounter NONE =
      new Encounter(
          false, List.of(), Beliefs.NONE, Beliefs.NONE, Innovation.NONE, Appeal.Surplus.NONE);

  /** That of a user without tastes who has answered a query. */
  public static final Encounter ASKED =
      new Encounter(
          true, List.of(), Beliefs.NONE, Beliefs.NONE, Innovation.NONE, Appeal.Surplus.NONE);

  /** Throws {@link IllegalArgumentException} if a number is impossible. */
  public Encounter {
    if (!(atZero.curvature() >= 0 && Double.isFinite(atZero.curvature() + atZero.gradient()))) {
      throw new IllegalArgumentException("the news of a response is impossible");
    }
  }
}
