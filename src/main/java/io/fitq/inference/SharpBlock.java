package io.fitq.inference;

/**
 * A lower bound on the wealth of every account in a run of neighbouring grid points, for 1PL and
 * 2PL logistic items. Once it is closed, so are they all. If it is not, the block is split, so
 * blocks never change when a session stops.
 *
 * <p>It is the innermost account, made to win with the least stake that any of them could have
 * placed and to lose with the greatest.
 *
 * <p>That is a bound for three reasons. p′/(p·(1 − p)) is the item's slope at every point, so
 * stakes differ only through the wealth, the information seen and the chance of winning. The
 * innermost point has the largest such chance, so under each term of the stake it wins least and
 * loses most. And more wealth w before a bet never means less after it, short of reaching 1: with u
 * = ln(1/w), a win leaves ln w at −u + ln(1 + κ·√u), which is concave in u and 0 at 0, and so falls
 * with u wherever it is negative.
 */
final class SharpBlock {
  private final SharpAccount unluckiest;
  private final int side;
  private double leastInformation;
  private double mostInformation;

  SharpBlock(SharpGame game, int side, long innermostRank) {
    this.unluckiest = new SharpAccount(game, side, innermostRank);
    this.side = side;
  }

  boolean isClosed() {
    return unluckiest.isClosed();
  }

  void prepare() {
    unluckiest.prepare();
  }

  /** Plays one response, given the probability of a yes at each end of the block. */
  void play(Observation observation, double outer, double inner) {
    double outerVariance = outer * (1 - outer);
    double innerVariance = inner * (1 - inner);
    boolean rising = outerVariance < innerVariance;
    double least = rising ? outerVariance : innerVariance;
    double most = (outer - 0.5) * (inner - 0.5) < 0 ? 0.25 : rising ? innerVariance : outerVariance;
    double slope = observation.item().slope();
    double leastWeight = least < SharpAccount.LEAST_VARIANCE ? 0 : slope;
    if (observation.wins(side)) {
      unluckiest.bet(observation, inner, leastWeight, leastInformation);
    } else {
      unluckiest.bet(observation, inner, slope, mostInformation);
    }
    leastInformation += leastWeight * leastWeight * least;
    mostInformation += slope * slope * most;
  }
}
