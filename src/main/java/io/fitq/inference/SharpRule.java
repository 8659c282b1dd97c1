package io.fitq.inference;

/**
 * Closes grid points from both ends until those left span at most 2ε; docs/method.md has the proof.
 *
 * <p>Two open accounts that lie far enough apart show that the rule cannot stop, so only such a
 * pair of witnesses plays each response. When one of them closes, the history gives another pair or
 * decides.
 *
 * <p>The memory is empty before the first check. Then it holds, for each side, its witness and the
 * rank beyond which all points are known to be closed.
 */
record SharpRule(SharpGame game) implements StoppingRule {
  private static final int FRONTIER = SharpAccount.STORED_LENGTH;
  private static final int FROM_BELOW = 0;
  private static final int FROM_ABOVE = FRONTIER + 1;
  private static final int MEMORY_LENGTH = 2 * FROM_ABOVE;

  @Override
  public Verdict judge(Fit fit, Observation latest, double[] memory) {
    if (memory.length == 0) {
      return fit.standardErrorWithin(game.firstCheckError())
          ? judgeAnew(fit, SharpSide.OUTERMOST, SharpSide.OUTERMOST)
          : goOn(fit, memory);
    }
    double[] next = memory.clone();
    SharpAccount below = play(fit, latest, 1, next, FROM_BELOW);
    SharpAccount above = play(fit, latest, -1, next, FROM_ABOVE);
    if (barAStop(fit, below, above)) {
      return goOn(fit, next);
    }
    return judgeAnew(
        fit, (long) memory[FROM_BELOW + FRONTIER], (long) memory[FROM_ABOVE + FRONTIER]);
  }

  @Override
  public boolean acceptsMemory(int length) {
    return length == 0 || length == MEMORY_LENGTH;
  }

  private SharpAccount play(Fit fit, Observation latest, int side, double[] memory, int offset) {
    SharpAccount witness = SharpAccount.read(game, side, memory, offset);
    witness.play(fit.model(), latest, fit.model().probability(latest.item(), witness.theta()));
    witness.write(memory, offset);
    return witness;
  }

  private Verdict judgeAnew(Fit fit, long frontierBelow, long frontierAbove) {
    SharpSide tooLow = new SharpSide(game, 1, fit);
    SharpSide tooHigh = new SharpSide(game, -1, fit);
    double centre = Math.floor(fit.estimate() / game.spacing());
    if (frontierBelow == SharpSide.OUTERMOST && Math.abs(centre) < -SharpSide.OUTERMOST / 2.0) {
      // Until the end is near, the points ε from the estimate are open, and spare the search.
      SharpAccount below = tooLow.account((long) centre + 1 - SharpGame.POINTS_PER_EPSILON);
      SharpAccount above = tooHigh.account(-(long) centre - SharpGame.POINTS_PER_EPSILON);
      if (barAStop(fit, below, above)) {
        return goOn(fit, memoryOf(below, frontierBelow, above, frontierAbove));
      }
    }
    SharpAccount below = tooLow.firstOpenFrom(frontierBelow);
    SharpAccount above = tooHigh.firstOpenFrom(frontierAbove);
    if (mayStop(fit, below, above)) {
      int margin = SharpGame.POINTS_PER_EPSILON;
      double lowest = (double) (1 - above.rank() - margin) * game.spacing();
      double highest = (double) (below.rank() - 1 + margin) * game.spacing();
      return Verdict.stop(
          Outcome.CERTIFIED, Math.max(lowest, Math.min(highest, fit.exact().estimate())));
    }
    // Sharing out the slack keeps both witnesses open for longer.
    long share = Math.max(0, slack(below, above)) / 2;
    return goOn(
        fit,
        memoryOf(
            tooLow.inside(below, share), below.rank(), tooHigh.inside(above, share), above.rank()));
  }

  private static double[] memoryOf(
      SharpAccount below, long frontierBelow, SharpAccount above, long frontierAbove) {
    double[] memory = new double[MEMORY_LENGTH];
    below.write(memory, FROM_BELOW);
    above.write(memory, FROM_ABOVE);
    memory[FROM_BELOW + FRONTIER] = (double) frontierBelow;
    memory[FROM_ABOVE + FRONTIER] = (double) frontierAbove;
    return memory;
  }

  private static boolean barAStop(Fit fit, SharpAccount below, SharpAccount above) {
    return !below.isClosed() && !above.isClosed() && !mayStop(fit, below, above);
  }

  private static boolean mayStop(Fit fit, SharpAccount below, SharpAccount above) {
    // A side that has closed nothing bounds nothing: θ may lie beyond the end of the grid.
    return slack(below, above) < 0
        && Math.min(below.rank(), above.rank()) > SharpSide.OUTERMOST
        && Double.isFinite(fit.estimate());
  }

  /** Returns by how many points two open accounts could draw together and still bar a stop. */
  private static long slack(SharpAccount below, SharpAccount above) {
    long leastWidth = (1 - above.rank()) - (below.rank() - 1);
    return leastWidth - (2L * SharpGame.POINTS_PER_EPSILON + 1);
  }

  private Verdict goOn(Fit fit, double[] memory) {
    double information = 1 / (fit.standardError() * fit.standardError());
    return new Verdict(memory, information / game.horizon(), null);
  }
}
