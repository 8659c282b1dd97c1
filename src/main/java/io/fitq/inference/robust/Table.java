package io.fitq.inference.robust;

import io.fitq.inference.Lottery;

/**
 * One window as one side plays it. Places are ranks: on the side that bets that θ is higher they
 * are the grid's own, and on the other their negatives, so that both sides move upwards.
 *
 * @param outer the end of the window that the side comes from
 * @param inner the other end
 * @param firstCentre points up to this one all centre their bets on it
 * @param slope the working slope, for one step
 */
record Table(
    long outer, long inner, long firstCentre, double slope, double horizon, double reserveStake) {

  /** Bets are centred within this share of the way from the working estimate to the outer end. */
  private static final double REACH = 0.7;

  /** The reserve's stake, as a share of the one that is best at a distance of ε. */
  private static final double RESERVE_STAKE = 0.7;

  /** Takes the share of ε that skips have left. */
  static Table of(Game game, int side, Lottery lot, double room) {
    long centre = side * lot.centre();
    int outwards = side > 0 ? lot.below() : lot.above();
    int inwards = side > 0 ? lot.above() : lot.below();
    return new Table(
        centre - outwards,
        centre + inwards,
        centre - (long) (REACH * outwards),
        lot.slope(),
        game.horizon(lot.slope()) / (room * room),
        RESERVE_STAKE * lot.slope() * game.margin() * room);
  }

  /** Returns the point on which the account of this rank centres its bet. */
  long centre(long rank) {
    return Math.max(rank, firstCentre);
  }

  /** Says whether the mirror image of an asked place about a centre lies in the window too. */
  boolean pairs(long centre, double asked) {
    return asked >= (double) (2 * centre - inner) && asked <= (double) (2 * centre - outer);
  }
}
