package io.fitq.inference.robust;

import io.fitq.inference.Lottery;
import io.fitq.selection.Levels;

/**
 * The points that the rule bets against, numbered from the low end of the range. Windows begin and
 * end on points, and bets are centred on them, so that rounding never parts two mirror images.
 *
 * <p>Under a spacing, a step is half a level or a whole number of levels.
 *
 * @param step the distance between two points
 * @param top the number of the last point
 * @param widest how many steps fit into 2ε
 * @param halfLevels the half-levels in a step, or 0 without a spacing
 */
record Grid(Levels levels, double step, long top, int widest, long halfLevels) {
  static final int STEPS_PER_EPSILON = 20;

  /** Lets a quotient that is whole on paper count as whole. */
  private static final double ROUNDING = 1 + 1e-12;

  static Grid of(Levels levels, double epsilon) {
    double step = epsilon / STEPS_PER_EPSILON;
    if (!levels.isSpaced()) {
      long top = (long) (levels.range().width() / step * ROUNDING);
      return new Grid(levels, step, top, 2 * STEPS_PER_EPSILON, 0);
    }
    long halfLevels = Math.max(1, 2 * (long) (step / levels.spacing() * ROUNDING));
    step = (double) halfLevels * levels.spacing() / 2;
    int widest = (int) (2 * epsilon / step * ROUNDING);
    return new Grid(levels, step, 2 * levels.last() / halfLevels, widest, halfLevels);
  }

  /** Returns the difficulty at a place, which may lie between points. */
  double value(double place) {
    return levels.range().lowest() + place * step;
  }

  /** Returns the place of any value on the trait's scale. */
  double place(double value) {
    return (value - levels.range().lowest()) / step;
  }

  /** Returns the place of a difficulty that was asked; that of a level is exact. */
  double placeAsked(double difficulty) {
    return halfLevels == 0
        ? place(difficulty)
        : Math.rint(place(difficulty) * (double) halfLevels) / (double) halfLevels;
  }

  double clamp(double place) {
    return Math.max(0, Math.min((double) top, place));
  }

  /** Returns the window of this many steps to either side of a point, cut to the grid. */
  Lottery window(long centre, long reach, float slope) {
    long first = Math.max(0, centre - reach);
    long last = Math.min(top, centre + reach);
    if (halfLevels == 1) {
      // Every other point is a level, and the outermost levels are the window's ends.
      first -= first % 2;
      last += last % 2;
    }
    return new Lottery(centre, (int) (centre - first), (int) (last - centre), slope);
  }

  /** Returns the difficulty that a uniform number from [0, 1) picks from a window. */
  double draw(Lottery lot, double uniform) {
    long first = lot.centre() - lot.below();
    long width = (long) lot.below() + lot.above();
    if (halfLevels == 0) {
      return levels.range().clamp(value((double) first + uniform * (double) width));
    }
    long count = width * halfLevels / 2 + 1;
    return levels.at(
        first * halfLevels / 2 + Math.min(count - 1, (long) (uniform * (double) count)));
  }
}
