package io.fitq.inference.robust;

/**
 * One side's bets that θ lies beyond one point. The stake is adapted from STaR-Bets (Voráček and
 * Orabona, arXiv 2505.22422).
 *
 * <p>The wealth w stakes √(2·ln(1/w) / max(H − v, 0.2·H)), where v is the information seen so far
 * and H the horizon. The reserve has the steady stake of its {@link Table}. Neither risks more than
 * half on either question of a pair. Unlike in rule sharp, a stake is not cut to what it takes to
 * reach 1, since that amount differs between the two questions.
 */
final class Account {
  /** How many numbers an account takes in the rule's memory. */
  static final int STORED_LENGTH = 4;

  /** The most of a purse that one bet may lose. */
  private static final double MOST_LOSS = 0.5;

  /** Past its horizon, the wealth bets as if this share of it were still to come. */
  private static final double LEAST_LEFT = 0.2;

  private final long rank;
  private final double leastWinChance;
  private final double span;
  private double wealth;
  private double reserve;
  private double information;

  Account(Game game, int side, long rank) {
    this(
        rank,
        game.leastWinChance(side),
        game.shape().span(),
        game.openingWealth(),
        game.openingReserve(),
        0);
  }

  private Account(
      long rank,
      double leastWinChance,
      double span,
      double wealth,
      double reserve,
      double information) {
    this.rank = rank;
    this.leastWinChance = leastWinChance;
    this.span = span;
    this.wealth = wealth;
    this.reserve = reserve;
    this.information = information;
  }

  static Account read(Game game, int side, double[] numbers, int offset) {
    return new Account(
        (long) numbers[offset],
        game.leastWinChance(side),
        game.shape().span(),
        numbers[offset + 1],
        numbers[offset + 2],
        numbers[offset + 3]);
  }

  void write(double[] numbers, int offset) {
    numbers[offset] = (double) rank;
    numbers[offset + 1] = wealth;
    numbers[offset + 2] = reserve;
    numbers[offset + 3] = information;
  }

  Account copy() {
    return new Account(rank, leastWinChance, span, wealth, reserve, information);
  }

  long rank() {
    return rank;
  }

  double wealth() {
    return wealth;
  }

  double reserve() {
    return reserve;
  }

  double information() {
    return information;
  }

  boolean isClosed() {
    return wealth >= 1 || reserve >= 1;
  }

  /**
   * Plays the response at an asked place, or sits it out if its mirror image could not be drawn.
   */
  void play(Table table, double asked, boolean won) {
    long centre = table.centre(rank);
    if (table.pairs(centre, asked)) {
      bet(table, 1 / (1 + Math.exp(table.slope() * (asked - (double) centre))), won);
    }
  }

  /**
   * Bets on a response at which the working curve, if θ were the bet's centre, would stand at
   * {@code rise} between its floor and its ceiling. At the mirror image it stands at 1 − rise, and
   * both stakes must be the same there: one that told the two apart would void the certificate.
   */
  void bet(Table table, double rise, boolean won) {
    double chance = leastWinChance + span * rise;
    double mirrored = leastWinChance + span * (1 - rise);
    double steepness = span * rise * (1 - rise);
    // With a floor, far questions are as noisy as near ones but say little, so they get less.
    double weight =
        span == 1
            ? 1
            : 2 * steepness / (chance * (1 - chance) + mirrored * (1 - mirrored) + 1e-300);
    double cap = MOST_LOSS / (chance > mirrored ? chance : mirrored);
    double left = table.horizon() - information;
    double least = LEAST_LEFT * table.horizon();
    double stake = weight * Math.sqrt(-2 * Math.log(wealth) / (left > least ? left : least));

    double reserveStake = weight * table.reserveStake();
    double surprise = (won ? 1 : 0) - chance;
    wealth *= 1 + surprise * (stake < cap ? stake : cap);
    reserve *= 1 + surprise * (reserveStake < cap ? reserveStake : cap);
    // Wealth that had run down to 0 would have no logarithm.
    wealth = wealth > Double.MIN_NORMAL ? wealth : Double.MIN_NORMAL;
    information += weight * steepness;
  }
}
