package io.fitq.inference;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import org.jspecify.annotations.Nullable;

/**
 * One counted question, with the item as it was shown and the stake that was fixed for it.
 *
 * @param yes false for a skip; evidence must go by {@link #wins}
 * @param lot what the difficulty was drawn from, if the rule drew it and bets on it
 * @param room what earlier skips had left of ε, by {@link SkipRoom}; the stake is scaled by it
 */
public record Observation(
    Item item, boolean yes, Stake stake, @Nullable Lottery lot, boolean skipped, double room) {

  public Observation(Item item, boolean yes, Stake stake) {
    this(item, yes, stake, null);
  }

  public Observation(Item item, boolean yes, Stake stake, @Nullable Lottery lot) {
    this(item, yes, stake, lot, /* skipped= */ false, 1);
  }

  /** Returns this question left unanswered. */
  public Observation asSkip() {
    return new Observation(item, /* yes= */ false, stake, lot, /* skipped= */ true, room);
  }

  /** Returns this observation, which had full room, with its bets made for a share of ε. */
  public Observation within(double share) {
    return share == 1
        ? this
        : new Observation(item, yes, Stake.of(share * stake.size()), lot, skipped, share);
  }

  /**
   * Says whether a bet that θ is higher (+1) or lower (−1) wins. A skip loses both, so no bet does
   * better than it would have on the answer that was held back.
   */
  public boolean wins(int side) {
    return !skipped && yes == (side > 0);
  }

  /** Returns the answer that a side counts. */
  boolean yesFor(int side) {
    return skipped ? side < 0 : yes;
  }

  /** Returns this question's term of E_σ(θ). */
  double evidence(ResponseModel model, int side, double theta) {
    return stake.evidence(side, yesFor(side), model.probability(item, theta));
  }

  /** Returns the log of the chance of the answer that a side counts, kept finite. */
  double logLikelihood(ResponseModel model, int side, double theta) {
    double chance = yesFor(side) ? model.probability(item, theta) : model.complement(item, theta);
    return Math.log(Math.max(chance, Double.MIN_NORMAL));
  }
}
