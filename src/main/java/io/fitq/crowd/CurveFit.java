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
    exponentiate(peaks);
    chances = new double[crossings];
    Arrays.setAll(chances, i -> peaks[i] == 0 ? 0 : peaks[i] * weigh(before[i], after[i]));
    normalise(chances, 1e-5);
    shares = new double[crossings][];
    double[] none = new double[sums.levels()];
    Arrays.setAll(
        shares,
        i -> chances[i] == 0 ? none : meanCurve(curves, i, before[i], after[i], sums.levels()));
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
    normalise(before, 1e-3);
    normalise(after, 1e-3);
    return total;
  }

  private static double[] meanCurve(
      Curves curves, int crossing, double[] before, double[] after, int levels) {
    double[] mean = new double[levels];
    int split = Math.max(0, Math.min(levels, (int) Math.ceil(curves.position(crossing))));
    int offset = curves.row(crossing, 0);
    for (int shape = 0; shape < Curves.SHAPES; shape++) {
      double[] curve = curves.shares[shape];
      for (int level = 0; level < split && before[shape] > 0; level++) {
        mean[level] += before[shape] * curve[offset + level];
      }
      for (int level = split; level < levels && after[shape] > 0; level++) {
        mean[level] += after[shape] * curve[offset + level];
      }
    }
    return mean;
  }

  /** Makes weights sum to 1, without those below this part of the largest, which only cost time. */
  private static void normalise(double[] weights, double negligible) {
    double least = negligible * max(weights);
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] < least ? 0 : weights[i];
      total += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= total;
    }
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
