package io.fitq.inference;

/**
 * Closes grid points from both ends until those left span at most 2ε; docs/method.md has the proof.
 *
 * <p>Two open accounts that lie far enough apart show that the rule cannot stop, so only such a
 * pair of witnesses plays each response. When one of them closes, the history gives another pair or
 * decides.
 *
 * <p>An account may be computed late, since each bet uses only the responses before it. The grid
 * ends 2⁵² points from 0, and its end is never taken for a bound, so a user beyond it gets no
 * certificate.
 */
public final class SharpRule implements Strategy {
  private static final int FRONTIER = SharpAccount.STORED_LENGTH;
  private static final int FROM_BELOW = 0;
  private static final int FROM_ABOVE = FRONTIER + 1;
  private static final int STORED_LENGTH = 2 * FROM_ABOVE;

  private final SharpGame game;

  public SharpRule(double epsilon, double delta) {
    this.game = SharpGame.of(epsilon, delta);
  }

  @Override
  public Memory start(double initialEstimate) {
    return new Unchecked();
  }

  @Override
  public Memory restore(double[] numbers) {
    return switch (numbers.length) {
      case 0 -> new Unchecked();
      case STORED_LENGTH ->
          new Witnesses(
              SharpAccount.read(game, 1, numbers, FROM_BELOW),
              (long) numbers[FROM_BELOW + FRONTIER],
              SharpAccount.read(game, -1, numbers, FROM_ABOVE),
              (long) numbers[FROM_ABOVE + FRONTIER]);
      default -> throw Strategy.foreignMemory();
    };
  }

  /** The rule is not even checked before this many. */
  @Override
  public double leastQuestions(double information, double evidence) {
    return Math.pow(game.firstCheckError(), -2) / information;
  }

  /** The memory until the standard error is small enough for a first check. */
  private final class Unchecked implements Memory {
    @Override
    public Verdict plus(Fit before, Observation latest) {
      Fit fit = before.plus(latest);
      return fit.standardErrorWithin(game.firstCheckError())
          ? judgeAnew(fit, this, SharpSide.OUTERMOST, SharpSide.OUTERMOST)
          : goOn(fit, this);
    }

    @Override
    public double[] numbers() {
      return new double[0];
    }
  }

  /** For each side, an open account and the rank beyond which all points are known to be closed. */
  private final class Witnesses implements Memory {
    private final SharpAccount below;
    private final long frontierBelow;
    private final SharpAccount above;
    private final long frontierAbove;

    Witnesses(SharpAccount below, long frontierBelow, SharpAccount above, long frontierAbove) {
      this.below = below;
      this.frontierBelow = frontierBelow;
      this.above = above;
      this.frontierAbove = frontierAbove;
    }

    @Override
    public Verdict plus(Fit before, Observation latest) {
      Fit fit = before.plus(latest);
      SharpAccount nextBelow = below.after(fit.model(), latest);
      SharpAccount nextAbove = above.after(fit.model(), latest);
      return ruleOutAStop(fit, nextBelow, nextAbove)
          ? goOn(fit, new Witnesses(nextBelow, frontierBelow, nextAbove, frontierAbove))
          : judgeAnew(fit, this, frontierBelow, frontierAbove);
    }

    @Override
    public double[] numbers() {
      double[] numbers = new double[STORED_LENGTH];
      below.write(numbers, FROM_BELOW);
      above.write(numbers, FROM_ABOVE);
      numbers[FROM_BELOW + FRONTIER] = (double) frontierBelow;
      numbers[FROM_ABOVE + FRONTIER] = (double) frontierAbove;
      return numbers;
    }
  }

  private Verdict judgeAnew(Fit fit, Memory earlier, long frontierBelow, long frontierAbove) {
    SharpSide tooLow = new SharpSide(game, 1, fit);
    SharpSide tooHigh = new SharpSide(game, -1, fit);
    double centre = Math.floor(fit.estimate() / game.spacing());
    if (frontierBelow == SharpSide.OUTERMOST && Math.abs(centre) < -SharpSide.OUTERMOST / 2.0) {
      // Until the end is near, the points ε from the estimate are open, and spare the search.
      SharpAccount below = tooLow.account((long) centre + 1 - SharpGame.POINTS_PER_EPSILON);
      SharpAccount above = tooHigh.account(-(long) centre - SharpGame.POINTS_PER_EPSILON);
      if (ruleOutAStop(fit, below, above)) {
        return goOn(fit, new Witnesses(below, frontierBelow, above, frontierAbove));
      }
    }
    SharpAccount below = tooLow.firstOpenFrom(frontierBelow);
    SharpAccount above = tooHigh.firstOpenFrom(frontierAbove);
    if (mayStop(fit, below, above)) {
      int margin = SharpGame.POINTS_PER_EPSILON;
      double lowest = (double) (1 - above.rank() - margin) * game.spacing();
      double highest = (double) (below.rank() - 1 + margin) * game.spacing();
      double estimate = Math.max(lowest, Math.min(highest, fit.exact().estimate()));
      return Verdict.stop(fit, earlier, Outcome.CERTIFIED, estimate);
    }
    // Sharing out the slack keeps both witnesses open for longer.
    long share = Math.max(0, slack(below, above)) / 2;
    return goOn(
        fit,
        new Witnesses(
            tooLow.inside(below, share), below.rank(), tooHigh.inside(above, share), above.rank()));
  }

  private static boolean ruleOutAStop(Fit fit, SharpAccount below, SharpAccount above) {
    return !below.isClosed() && !above.isClosed() && !mayStop(fit, below, above);
  }

  private static boolean mayStop(Fit fit, SharpAccount below, SharpAccount above) {
    // A side that has closed nothing bounds nothing: θ may lie beyond the end of the grid.
    return slack(below, above) < 0
        && Math.min(below.rank(), above.rank()) > SharpSide.OUTERMOST
        && Double.isFinite(fit.estimate());
  }

  /** Returns by how many points two open accounts could draw together and still rule out a stop. */
  private static long slack(SharpAccount below, SharpAccount above) {
    long leastWidth = (1 - above.rank()) - (below.rank() - 1);
    return leastWidth - (2L * SharpGame.POINTS_PER_EPSILON + 1);
  }

  private Verdict goOn(Fit fit, Memory memory) {
    double information = 1 / (fit.standardError() * fit.standardError());
    return Verdict.goOn(fit, memory, information / game.horizon());
  }
}
