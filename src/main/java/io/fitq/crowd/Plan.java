package io.fitq.crowd;

import java.util.UUID;

/**
 * Where a study asks, and what it bets there. A poor or stale plan only makes the study longer.
 *
 * @param chances of each level being asked; they sum to 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
public record Plan(UUID study, int round, double[] chances, double[] predictions) {
  /** Draws a question by a uniform number from [0, 1) that owes nothing to the person. */
  public Ticket draw(double uniform) {
    int level = 0;
    double below = chances[0];
    while (below <= uniform && level < chances.length - 1) {
      below += chances[++level];
    }
    return new Ticket(study, round, level, predictions[level]);
  }
}
