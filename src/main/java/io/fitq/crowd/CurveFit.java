package io.fitq.crowd;

import java.util.Arrays;

/** A posterior over {@link Curves}, given some answers. An open question counts as a no. */
final class CurveFit {
  /** The prior chance that both sides of the crossing have the same shape. */
  private static final double SYMMETRY = 0.9;

  /** In logarithms, how far below the best a curve's likelihood still matters. */
  private static final double NEGLIGIBLE = 16;

  /** The chance of each crossing. */
  final double[] chances;

  /** By crossing and level, the expected share of yeses; zeros where the crossing has no chance. */
  final double[][] shares;

  CurveFit(Curves curves, Sums sums) {
    int crossings = curves.crossings();
    double[][] before = new double[crossings][Curves.SHAPES];
    double[][] after = new double[crossings][Curves.SHAPES];
    for (int level = 0; level < sums.levels(); level++) {
      double yes = sums.yes()[level];
      double no = sums.asked()[level] - yes;
      for (int crossing = 0; crossing < crossings && yes + no > 0; crossing++) {
        double[] side = level < curves.position(crossing) ? before[crossing] : after[crossing];
        double[] logYes = curves.logYes[curves.row(crossing, level)];
        double[] logNo = curves.logNo[curves.row(crossing, level)];
        for (int shape = 0; shape < side.length; shape++) {
          side[shape] += yes * logYes[shape] + no * logNo[shape];
        }
      }
    }
    double[] peaks = new double[crossings];
    Arrays.setAll(peaks, crossing -> max(before[crossing]) + max(after[crossing]));
    double peak = max(peaks);
    chances = new double[crossings];
    shares = new double[crossings][];
    double[] none = new double[sums.levels()];
    double total = 0;
    for (int crossing = 0; crossing < crossings; crossing++) {
      shares[crossing] = none;
      if (peaks[crossing] > peak - NEGLIGIBLE) {
        chances[crossing] =
            Math.exp(peaks[crossing] - peak) * weigh(before[crossing], after[crossing]);
        total += chances[crossing];
        shares[crossing] = new double[sums.levels()];
        for (int level = 0; level < sums.levels(); level++) {
          double[] side = level < curves.position(crossing) ? before[crossing] : after[crossing];
          shares[crossing][level] = dot(side, curves.shares[curves.row(crossing, level)]);
        }
      }
    }
    for (int crossing = 0; crossing < crossings; crossing++) {
      chances[crossing] /= total;
    }
  }

  /** Returns the lowest crossing with at least this chance that the true one is not above it. */
  int quantile(double chance) {
    int crossing = 0;
    for (double sum = chances[0]; sum < chance && crossing < chances.length - 1; ) {
      sum += chances[++crossing];
    }
    return crossing;
  }

  /**
   * Turns both sides' log likelihoods into the chances of their shapes. Returns the crossing's
   * likelihood, relative to that of its best shapes.
   */
  private static double weigh(double[] before, double[] after) {
    exponentiate(before);
    exponentiate(after);
    double anyBefore = dot(before, Curves.PRIOR);
    double anyAfter = dot(after, Curves.PRIOR);
    double total = 0;
    for (int shape = 0; shape < before.length; shape++) {
      double prior = Curves.PRIOR[shape];
      double both = SYMMETRY * prior * before[shape] * after[shape];
      before[shape] = both + (1 - SYMMETRY) * prior * before[shape] * anyAfter;
      after[shape] = both + (1 - SYMMETRY) * prior * after[shape] * anyBefore;
      total += before[shape];
    }
    for (int shape = 0; shape < before.length; shape++) {
      before[shape] /= total;
      after[shape] /= total;
    }
    return total;
  }

  private static void exponentiate(double[] logs) {
    double peak = max(logs);
    for (int i = 0; i < logs.length; i++) {
      logs[i] = logs[i] > peak - NEGLIGIBLE ? Math.exp(logs[i] - peak) : 0;
    }
  }

  private static double max(double[] values) {
    double max = values[0];
    for (double value : values) {
      max = value > max ? value : max;
    }
    return max;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
