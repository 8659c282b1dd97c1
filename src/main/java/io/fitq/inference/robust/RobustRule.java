package io.fitq.inference.robust;

import io.fitq.inference.AnytimeInterval;
import io.fitq.inference.Fit;
import io.fitq.inference.Lottery;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.inference.Strategy;
import io.fitq.inference.Verdict;
import io.fitq.model.Item;
import io.fitq.selection.Levels;
import io.fitq.selection.Range;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Certifies for any curve that falls with the difficulty and is symmetric about θ. It draws each
 * difficulty from a window, and closes grid points from both ends by bets that are fair over that
 * draw; docs/method.md has the proof.
 */
public final class RobustRule implements Strategy {
  /** Difficulties are doubles, and a draw must be able to fall anywhere within a step. */
  private static final double FINEST_EPSILON = 1e-9;

  /** Finer than both, a window has so many points that one replay would hold up its thread. */
  private static final double FINEST_GAP = 0.01;

  private static final double MOST_MARGINS = 800;

  /** Few users are this many times steeper than the configured slope. */
  private static final double STEEPEST_USER = 4;

  private final Game game;
  private final double epsilon;

  /**
   * Throws {@link IllegalArgumentException}, naming the setting, if no session could be certified.
   *
   * @param shape the slope to expect, and the floor and ceiling
   */
  public RobustRule(Item shape, Levels levels, double epsilon, double delta) {
    Range range = levels.range();
    if (epsilon < levels.spacing()) {
      throw new IllegalArgumentException(
          "epsilon must be at least spacing under rule robust, but they are %s and %s"
              .formatted(epsilon, levels.spacing()));
    }
    if (range.width() * (1 + 1e-12) < 4 * epsilon) {
      throw new IllegalArgumentException(
          "range must be at least 4 times epsilon wide under rule robust, but they are %s and %s"
              .formatted(range.width(), epsilon));
    }
    if (epsilon < FINEST_EPSILON * Math.max(-range.lowest(), range.highest())) {
      throw new IllegalArgumentException(
          "epsilon must be at least 1e-9 times the ends of range under rule robust, but is "
              + epsilon);
    }
    if (shape.slope() * epsilon < FINEST_GAP && range.width() > MOST_MARGINS * epsilon) {
      throw new IllegalArgumentException(
          "epsilon must be at least 0.01/slope or 1/800 of range under rule robust, but is "
              + epsilon
              + "; at this slope a session would take far too many questions");
    }
    this.game = Game.of(Grid.of(levels, epsilon), shape, epsilon, delta);
    this.epsilon = epsilon;
  }

  @Override
  public Memory start(double initialEstimate) {
    return new State(Witnesses.start(game), Aim.start(game, initialEstimate));
  }

  @Override
  public Memory restore(double[] numbers) {
    int left = numbers.length - Witnesses.STORED_LENGTH;
    if (left != Aim.SEARCH_LENGTH && left != Aim.WORKING_LENGTH) {
      throw Strategy.foreignMemory();
    }
    return new State(
        Witnesses.read(game, numbers),
        Aim.read(game, Arrays.copyOfRange(numbers, Witnesses.STORED_LENGTH, numbers.length)));
  }

  @Override
  public boolean drawsItsQuestions() {
    return true;
  }

  /** Questions far out in a window say little, but a skip of one costs as much as any. */
  @Override
  public double usableMargin() {
    return 0.7;
  }

  /** The rule relies on no curve that the responses could contradict. */
  @Override
  public double personFit(Fit exact) {
    return Double.NaN;
  }

  /** Drawn questions and bets on a schedule take over twice what a fixed test of the best would. */
  @Override
  public double leastQuestions(double information, double evidence) {
    return 2 * Math.pow(game.quantile() / (STEEPEST_USER * epsilon), 2) / information;
  }

  private final class State implements Memory.Drawing {
    private final Witnesses witnesses;
    private final Aim aim;

    State(Witnesses witnesses, Aim aim) {
      this.witnesses = witnesses;
      this.aim = aim;
    }

    @Override
    public Verdict plus(Fit before, Observation latest) {
      Fit recorded = before.recording(latest);
      Aim nextAim = latest.skipped() ? aim : aim.after(recorded);
      double place = nextAim.place();
      Witnesses next = witnesses.play(latest);
      if (!next.suffice(place)) {
        next = next.renewed(recorded.history().all(), place);
      }
      Grid grid = game.grid();
      State state = new State(next, nextAim);
      double standardError = nextAim.standardError() * grid.step();
      if (next.isNarrow()) {
        double lowest = grid.value(next.upper()) - epsilon;
        double highest = grid.value(next.lower()) + epsilon;
        double estimate = Math.max(lowest, Math.min(highest, grid.value(place)));
        Fit fit = recorded.estimating(estimate, standardError);
        return Verdict.stop(fit, state, Outcome.CERTIFIED, estimate);
      }
      double estimate = grid.value(Math.max(next.lower(), Math.min(next.upper(), place)));
      Fit fit = recorded.estimating(estimate, standardError);
      return next.isAtAnEnd()
          ? Verdict.stop(fit, state, Outcome.OUT_OF_RANGE, estimate)
          : Verdict.goOn(fit, state, state.progress());
    }

    @Override
    public AnytimeInterval interval(Fit fit, double delta) {
      Witnesses outermost = witnesses.outermost(fit.history().all());
      return new AnytimeInterval(
          game.grid().value(outermost.lower()), game.grid().value(outermost.upper()));
    }

    @Override
    public double draw(double uniform) {
      return aim.draw(uniform);
    }

    @Override
    public @Nullable Lottery lot() {
      return aim.lot();
    }

    @Override
    public double[] numbers() {
      double[] aimed = aim.numbers();
      double[] numbers = new double[Witnesses.STORED_LENGTH + aimed.length];
      witnesses.write(numbers);
      System.arraycopy(aimed, 0, numbers, Witnesses.STORED_LENGTH, aimed.length);
      return numbers;
    }

    /**
     * The information so far, against that and what is still to come. A certificate needs both
     * sides, so what is to come is the share of a horizon that the poorer one has yet to win.
     */
    private double progress() {
      Lottery lot = aim.lot();
      if (lot == null) {
        return 0;
      }
      Account below = witnesses.below();
      Account above = witnesses.above();
      double gathered = Math.max(below.information(), above.information());
      double lacking =
          Math.log(Math.min(below.wealth(), above.wealth())) / Math.log(game.openingWealth());
      return gathered / (gathered + lacking * game.horizon(lot.slope()));
    }
  }
}
