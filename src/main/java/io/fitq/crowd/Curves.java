package io.fitq.crowd;

import java.util.Arrays;

/**
 * The curves that a plan takes the crowd to follow. No promise rests on them. Each falls through
 * {@code share} halfway between two levels, and has a shape on either side: its logit moves away at
 * some slope, and flattens out at some height.
 */
final class Curves {
  /** In logits for each ε. */
  private static final double[] SLOPES = {0.07, 0.15, 0.3, 0.6, 1.2, 3, 12};

  private static final double[] SLOPE_PRIOR = {0.1, 0.2, 0.25, 0.2, 0.12, 0.07, 0.06};
  private static final double[] HEIGHTS = {0.2, 0.5, 1.2, 3.5};
  private static final double[] HEIGHT_PRIOR = {0.05, 0.1, 0.25, 0.6};

  static final int SHAPES = SLOPES.length * HEIGHTS.length;
  static final double[] PRIOR = new double[SHAPES];

  static {
    Arrays.setAll(PRIOR, i -> SLOPE_PRIOR[i / HEIGHTS.length] * HEIGHT_PRIOR[i % HEIGHTS.length]);
  }

  /** How many crossings lie beyond each end of the range. */
  final int beyond;

  /** By shape, and then by a level's distance from the crossing: see {@link #row}. */
  final double[][] shares;

  /** These two are by row, and then by shape. */
  final double[][] logYes;

  final double[][] logNo;

  private final int crossings;

  Curves(Terms terms) {
    beyond = Math.min(terms.window(), 10);
    crossings = terms.count() - 1 + 2 * beyond;
    int rows = crossings + terms.count() - 1;
    shares = new double[SHAPES][rows];
    logYes = new double[rows][SHAPES];
    logNo = new double[rows][SHAPES];
    double centre = Math.log(terms.share() / (1 - terms.share()));
    for (int row = 0; row < rows; row++) {
      double distance = (position(crossings - 1) - row) * 2 / terms.window();
      for (int shape = 0; shape < SHAPES; shape++) {
        double height = HEIGHTS[shape % HEIGHTS.length];
        double logit = height * Math.tanh(SLOPES[shape / HEIGHTS.length] * distance / height);
        shares[shape][row] = 1 / (1 + Math.exp(-centre - logit));
        logYes[row][shape] = Math.log(shares[shape][row]);
        logNo[row][shape] = Math.log(1 - shares[shape][row]);
      }
    }
  }

  int crossings() {
    return crossings;
  }

  /** Returns where a crossing lies, in levels. */
  double position(int crossing) {
    return crossing - beyond + 0.5;
  }

  int row(int crossing, int level) {
    return level + crossings - 1 - crossing;
  }
}
