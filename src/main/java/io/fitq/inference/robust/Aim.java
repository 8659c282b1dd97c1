package io.fitq.inference.robust;

import io.fitq.inference.Fit;
import io.fitq.inference.Lottery;
import io.fitq.inference.Observation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the next question is drawn from. It affects only the length of a session, never its
 * validity. Places and slopes are in steps of the grid.
 */
sealed interface Aim {
  int SEARCH_LENGTH = 2;
  int WORKING_LENGTH = 6;

  /** Returns the working estimate of θ. */
  double place();

  double standardError();

  /** Returns the window on whose response accounts may bet, or null during a search. */
  @Nullable Lottery lot();

  double draw(double uniform);

  /** Returns the aim after the newest response of this fit. */
  Aim after(Fit fit);

  double[] numbers();

  static Aim start(Game game, double initialEstimate) {
    return Bisection.isNeeded(game)
        ? Searching.of(game, Bisection.of(game, List.of()))
        : Working.from(game, game.grid().place(initialEstimate), 0);
  }

  /** Reads {@link #SEARCH_LENGTH} or {@link #WORKING_LENGTH} numbers. */
  static Aim read(Game game, double[] numbers) {
    return numbers.length == SEARCH_LENGTH
        ? new Searching(game, numbers[0], numbers[1])
        : Working.of(
            game,
            new WorkingFit(numbers[0], numbers[1], numbers[2]),
            numbers[3],
            (int) numbers[4],
            (int) numbers[5]);
  }

  /**
   * The opening in a wide range: each question about halves the stretch in which θ probably lies.
   *
   * @param from the questions are drawn between these two, the middle tenth of that belief
   */
  record Searching(Game game, double from, double to) implements Aim {

    static Searching of(Game game, Bisection belief) {
      return new Searching(game, belief.quantile(0.45), belief.quantile(0.55));
    }

    @Override
    public double place() {
      return (from + to) / 2;
    }

    @Override
    public double standardError() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public @Nullable Lottery lot() {
      return null;
    }

    @Override
    public double draw(double uniform) {
      return game.grid().levels().nearest(game.grid().value(from + uniform * (to - from)));
    }

    @Override
    public Aim after(Fit fit) {
      Bisection belief = Bisection.of(game, fit.answers());
      double median = belief.quantile(0.5);
      return belief.chanceNear(median) >= 0.9
          ? Working.from(game, median, fit.responses())
          : of(game, belief);
    }

    @Override
    public double[] numbers() {
      return new double[] {from, to};
    }
  }

  /**
   * A window around a logistic curve that is fitted to the responses, again each time that their
   * number has grown by a tenth.
   *
   * @param anchor the centre of the fit's prior
   * @param since how many responses came before the fit's first
   * @param refitAt the number of responses at which it is next fitted
   */
  record Working(Game game, WorkingFit curve, double anchor, int since, int refitAt, Lottery lot)
      implements Aim {
    private static final double WIDTH = 2;
    private static final double MARGINS = 1.5;

    static Working from(Game game, double anchor, int responses) {
      return of(game, WorkingFit.prior(game, anchor), anchor, responses, responses + 1);
    }

    static Working of(Game game, WorkingFit curve, double anchor, int since, int refitAt) {
      Grid grid = game.grid();
      long centre = Math.round(grid.clamp(curve.place()));
      // Near an end the window shrinks, since only what has a mirror image can be bet on.
      long reach =
          Math.min(
              Math.round(WIDTH / curve.slope() + MARGINS * game.margin()),
              Math.max(grid.widest(), Math.min(centre, grid.top() - centre)));
      Lottery lot = grid.window(centre, reach, (float) curve.slope());
      return new Working(game, curve, anchor, since, refitAt, lot);
    }

    @Override
    public double place() {
      return game.grid().clamp(curve.place());
    }

    @Override
    public double standardError() {
      return curve.standardError();
    }

    @Override
    public double draw(double uniform) {
      return game.grid().draw(lot, uniform);
    }

    @Override
    public Aim after(Fit fit) {
      if (fit.responses() < refitAt) {
        return this;
      }
      List<Observation> history = fit.answers();
      if (Bisection.isNeeded(game)) {
        // A search that was misled by lapses ends far from θ, from where the fit would only creep.
        Bisection belief = Bisection.of(game, history);
        if (belief.chanceNear(place()) < 0.3) {
          return Searching.of(game, belief);
        }
      }
      List<Observation> own = history.subList(since, history.size());
      int next = history.size() + (own.size() + 9) / 10;
      return of(game, curve.refitted(game, anchor, own), anchor, since, next);
    }

    @Override
    public double[] numbers() {
      return new double[] {
        curve.place(), curve.slope(), curve.standardError(), anchor, since, refitAt
      };
    }
  }
}
