package io.fitq.inference;

import io.fitq.model.ResponseModel;

/**
 * The bets against one grid point from one side. The stake is adapted from STaR-Bets (Voráček and
 * Orabona, arXiv 2505.22422).
 *
 * <p>With the wealth w, the information v seen so far, the horizon H, q = p·(1 − p) and the chance
 * m of winning, the stake is the least of three terms. The first aims to reach 1 by the horizon,
 * the second risks at most half, and the third bets no more than it takes to reach 1.
 *
 * <pre>
 * √(2·ln(1/w) / max(H − v, 0.05·H))·p′/q      0.5/m      1.000001·(1/w − 1)/(1 − m)
 * </pre>
 */
final class SharpAccount {
  /** How many numbers an account takes in the rule's memory. */
  static final int STORED_LENGTH = 4;

  /** An account sits out a response whose p·(1 − p) is below this. */
  static final double LEAST_VARIANCE = 1e-12;

  private final SharpGame game;
  private final int side;
  private final long rank;
  private final double theta;
  private double wealth;
  private double logWealth;

  /** gain / (2 + gain) of the last bet, while {@code logWealth} lacks it. */
  private double growth;

  private double information;
  private double evidence;

  SharpAccount(SharpGame game, int side, long rank) {
    this(game, side, rank, game.openingWealth(), 0, 0);
  }

  private SharpAccount(
      SharpGame game, int side, long rank, double wealth, double information, double evidence) {
    this.game = game;
    this.side = side;
    this.rank = rank;
    this.theta = game.theta(side, rank);
    this.wealth = wealth;
    this.logWealth = Math.log(wealth);
    this.information = information;
    this.evidence = evidence;
  }

  static SharpAccount read(SharpGame game, int side, double[] memory, int offset) {
    return new SharpAccount(
        game,
        side,
        (long) memory[offset],
        memory[offset + 1],
        memory[offset + 2],
        memory[offset + 3]);
  }

  /** Returns a copy that has played one more response, exactly as a stored account would. */
  SharpAccount after(ResponseModel model, Observation observation) {
    SharpAccount next = new SharpAccount(game, side, rank, wealth, information, evidence);
    next.play(model, observation, model.probability(observation.item(), theta));
    return next;
  }

  void write(double[] memory, int offset) {
    memory[offset] = (double) rank;
    memory[offset + 1] = wealth;
    memory[offset + 2] = information;
    memory[offset + 3] = evidence;
  }

  long rank() {
    return rank;
  }

  double theta() {
    return theta;
  }

  boolean isClosed() {
    return wealth >= 1 || evidence >= game.evidenceThreshold();
  }

  /** Plays one response on an open account, at whose point a yes has this probability. */
  void play(ResponseModel model, Observation observation, double probability) {
    double variance = probability * (1 - probability);
    double weight =
        variance < LEAST_VARIANCE ? 0 : model.scoreWeight(observation.item(), theta, probability);
    bet(observation, probability, weight, information);
    information += weight * weight * variance;
  }

  /** Plays one response with the stake of an account that has seen this much information. */
  void bet(Observation observation, double probability, double weight, double seen) {
    prepare();
    boolean yes = observation.yesFor(side);
    evidence += observation.stake().evidence(side, yes, probability);
    double horizon = game.horizon() / (observation.room() * observation.room());
    double stake = stake(weight, side > 0 ? probability : 1 - probability, horizon, seen);
    double gain = stake * side * ((yes ? 1 : 0) - probability);
    wealth *= 1 + gain;
    growth = gain / (2 + gain);
  }

  /**
   * Brings the logarithm of the wealth up to date. A bet does so itself, but it is then one long
   * chain of arithmetic; a replay is faster if it first prepares all its accounts.
   */
  void prepare() {
    if (growth == 0) {
      return;
    }
    double u = growth;
    double u2 = u * u;
    growth = 0;
    // For a small gain, the series of ln(1 + gain) is exact to rounding and beats the logarithm.
    if (u2 < 0.04) {
      double u4 = u2 * u2;
      double head = (2 + u2 * (2.0 / 3)) + u4 * (2.0 / 5 + u2 * (2.0 / 7));
      double middle = (2.0 / 9 + u2 * (2.0 / 11)) + u4 * (2.0 / 13 + u2 * (2.0 / 15));
      double u8 = u4 * u4;
      logWealth += u * (head + u8 * (middle + u8 * (2.0 / 17 + u2 * (2.0 / 19))));
    } else {
      logWealth = Math.log(wealth);
    }
  }

  /** The response is no argument here: a stake that saw it would void the certificate. */
  private double stake(double weight, double winChance, double horizon, double seen) {
    // This is the inner loop of every replay, so it divides only where a cap applies.
    double left = horizon - seen;
    double least = 0.05 * horizon;
    double stake = Math.sqrt(logWealth * (-2 / (left > least ? left : least))) * weight;
    if (stake * winChance > 0.5) {
      stake = 0.5 / winChance;
    }
    double justEnough = 1.000001 * (1 - wealth);
    double gainPerStake = wealth * (1 - winChance);
    if (stake * gainPerStake > justEnough) {
      stake = justEnough / gainPerStake;
    }
    return stake > 0 ? stake : 0;
  }
}
