package io.fitq.inference.robust;

import io.fitq.inference.Lottery;
import io.fitq.inference.Observation;
import java.util.List;

/**
 * Two open accounts, one of each side, which stand in for all the others. While they lie far enough
 * apart and away from the ends, the session cannot stop, so only they play each response. When one
 * of them closes, the history gives another pair or decides.
 *
 * @param below an account that bets that θ is higher
 * @param frontierBelow all points of its side before this rank are known to be closed
 */
record Witnesses(Game game, Account below, long frontierBelow, Account above, long frontierAbove) {
  static final int STORED_LENGTH = 2 * (Account.STORED_LENGTH + 1);
  private static final int ABOVE = STORED_LENGTH / 2;

  static Witnesses start(Game game) {
    long top = game.grid().top();
    return new Witnesses(game, new Account(game, 1, 0), 0, new Account(game, -1, -top), -top);
  }

  static Witnesses read(Game game, double[] numbers) {
    return new Witnesses(
        game,
        Account.read(game, 1, numbers, 0),
        (long) numbers[Account.STORED_LENGTH],
        Account.read(game, -1, numbers, ABOVE),
        (long) numbers[ABOVE + Account.STORED_LENGTH]);
  }

  void write(double[] numbers) {
    below.write(numbers, 0);
    numbers[Account.STORED_LENGTH] = (double) frontierBelow;
    above.write(numbers, ABOVE);
    numbers[ABOVE + Account.STORED_LENGTH] = (double) frontierAbove;
  }

  /** Returns both accounts after one more response. */
  Witnesses play(Observation observation) {
    Lottery lot = observation.lot();
    if (lot == null) {
      return this;
    }
    double asked = game.grid().placeAsked(observation.item().difficulty());
    Account nextBelow = below.copy();
    Account nextAbove = above.copy();
    nextBelow.play(Table.of(game, 1, lot, observation.room()), asked, observation.wins(1));
    nextAbove.play(Table.of(game, -1, lot, observation.room()), -asked, observation.wins(-1));
    return new Witnesses(game, nextBelow, frontierBelow, nextAbove, frontierAbove);
  }

  /**
   * Says whether these show all that an open session needs: that it goes on, and that {@link
   * #lower} and {@link #upper} hold the working estimate as L and U would.
   */
  boolean suffice(double estimate) {
    return !below.isClosed()
        && !above.isClosed()
        && !isNarrow()
        && !isAtAnEnd()
        && (below.rank() == frontierBelow || lower() <= estimate)
        && (above.rank() == frontierAbove || upper() >= estimate);
  }

  /** Returns witnesses that suffice; if there are none, those of {@link #outermost}. */
  Witnesses renewed(List<Observation> history, double estimate) {
    Side tooLow = new Side(game, 1, history);
    Side tooHigh = new Side(game, -1, history);
    Grid grid = game.grid();
    long nearBelow =
        Math.max(0, Math.min(grid.top() - grid.widest(), Math.round(estimate) - grid.widest() / 2));
    long nearAbove = -(nearBelow + grid.widest());
    if (frontierBelow == 0 && frontierAbove == -grid.top()) {
      // Until the end is near, the points ε from the estimate are open, and spare the search.
      Witnesses near = with(tooLow.account(nearBelow), tooHigh.account(nearAbove));
      if (near.suffice(estimate)) {
        return near;
      }
    }
    Witnesses outermost = outermost(tooLow, tooHigh);
    // Sharing out the slack keeps both witnesses open for longer.
    long share = ((long) (outermost.upper() - outermost.lower()) - grid.widest() - 1) / 2;
    long middle = (long) estimate;
    Witnesses inner =
        outermost.with(
            inside(tooLow, outermost.below, share, Math.min(middle, grid.top() - grid.widest())),
            inside(tooHigh, outermost.above, share, -Math.max(middle + 1, grid.widest())));
    return inner.suffice(estimate) ? inner : outermost;
  }

  /** Returns the outermost open accounts, whose {@link #lower} and {@link #upper} are L and U. */
  Witnesses outermost(List<Observation> history) {
    return outermost(new Side(game, 1, history), new Side(game, -1, history));
  }

  /** Returns the point before the lower witness, or −∞ if there is none. */
  double lower() {
    return below.rank() == 0 ? Double.NEGATIVE_INFINITY : (double) (below.rank() - 1);
  }

  /** Returns the point after the upper witness, or +∞ if there is none. */
  double upper() {
    return above.rank() == -game.grid().top()
        ? Double.POSITIVE_INFINITY
        : (double) (1 - above.rank());
  }

  boolean isNarrow() {
    return upper() - lower() <= game.grid().widest();
  }

  boolean isAtAnEnd() {
    Grid grid = game.grid();
    return lower() >= (double) (grid.top() - grid.widest()) || upper() <= grid.widest();
  }

  private Witnesses outermost(Side tooLow, Side tooHigh) {
    Account lowest = firstOpen(tooLow, below, frontierBelow);
    Account highest = firstOpen(tooHigh, above, frontierAbove);
    return new Witnesses(game, lowest, lowest.rank(), highest, highest.rank());
  }

  private static Account firstOpen(Side side, Account witness, long frontier) {
    if (witness.rank() != frontier) {
      return side.firstOpenFrom(frontier);
    }
    return witness.isClosed() ? side.firstOpenFrom(frontier + 1) : witness;
  }

  /** Returns the account up to so many points inside an open one, or that one if it is closed. */
  private static Account inside(Side side, Account open, long points, long innermost) {
    long rank = Math.min(open.rank() + points, innermost);
    Account inner = rank > open.rank() ? side.account(rank) : open;
    return inner.isClosed() ? open : inner;
  }

  private Witnesses with(Account otherBelow, Account otherAbove) {
    return new Witnesses(game, otherBelow, frontierBelow, otherAbove, frontierAbove);
  }
}
