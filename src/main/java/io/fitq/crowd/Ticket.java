package io.fitq.crowd;

import java.util.UUID;

/**
 * One question as it was drawn. Its answer brings it back, so a study keeps no list of questions.
 *
 * @param round that of the plan which drew it
 * @param prediction the chance of a yes on which the question bets; {@code share} for no bet
 */
public record Ticket(UUID study, int round, int level, double prediction) {
  public Ticket {
    if (!(prediction > 0 && prediction < 1)) {
      throw new IllegalArgumentException("a prediction must lie between 0 and 1");
    }
  }

  /** Returns the logarithm of what an answer multiplies the evidence by. */
  double logFactor(boolean yes, double share) {
    return Math.log(yes ? prediction / share : (1 - prediction) / (1 - share));
  }
}
