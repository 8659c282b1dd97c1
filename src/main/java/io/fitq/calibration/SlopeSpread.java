package io.fitq.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.InverseErf;

/**
 * How slopes differ between people: their logarithms are taken as normal, and fitted by marginal
 * maximum likelihood. Fitting each person alone would mistake the noise of those fits for a spread.
 *
 * @param median the median person's slope
 * @param logDeviation the standard deviation of the slopes' natural logarithms
 * @param evident whether one slope for everybody is rejected, at the level 0.001
 */
public record SlopeSpread(double median, double logDeviation, boolean evident) {
  /** Each person's likelihood is tabulated at the common slope times e^(STEP·k), for |k| ≤ SIDE. */
  private static final double STEP = 0.2;

  private static final int SIDE = 17;

  /** A larger log is thinned to about this many answers, by leaving people out. */
  private static final int MAX_ANSWERS = 100_000;

  private static final int LEAST_PEOPLE_KEPT = 200;

  /** Half of 3.09². A deviation cannot be negative, so the test is one-sided. */
  private static final double EVIDENT_GAIN = 4.77;

  private static final double LEAST_DEVIATION = 0.02;
  private static final double MAX_DEVIATION = 2;
  private static final double TOLERANCE = 0.005;

  /** Returns the slope that this share of people fall below. */
  public double quantile(double share) {
    return median * Math.exp(logDeviation * Math.sqrt(2) * InverseErf.value(2 * share - 1));
  }

  /** Fits the spread, with the thresholds distributed as the common fit found them. */
  static SlopeSpread of(Answers<Double> answers, PersonLikelihood likelihood, double common) {
    double stride =
        Math.min(
            (double) answers.size() / MAX_ANSWERS, (double) answers.people() / LEAST_PEOPLE_KEPT);
    List<double[]> table = new ArrayList<>();
    double commonLogLikelihood = 0;
    for (double place = 0; place < answers.people(); place += Math.max(1, stride)) {
      int person = (int) place;
      double[] logs = new double[2 * SIDE + 1];
      Arrays.setAll(logs, k -> likelihood.logChance(person, common * Math.exp(STEP * (k - SIDE))));
      double highest = Arrays.stream(logs).max().orElseThrow();
      commonLogLikelihood += logs[SIDE] - highest;
      table.add(Arrays.stream(logs).map(log -> Math.exp(log - highest)).toArray());
    }
    Peak best =
        Peak.of(
            deviation -> bestCentre(table, deviation).value(),
            LEAST_DEVIATION,
            MAX_DEVIATION,
            4,
            TOLERANCE);
    double gain = best.value() - commonLogLikelihood;
    if (!(gain > TOLERANCE)) {
      return new SlopeSpread(common, 0, false);
    }
    double median = common * Math.exp(bestCentre(table, best.at()).at());
    return new SlopeSpread(median, best.at(), gain > EVIDENT_GAIN);
  }

  private static Peak bestCentre(List<double[]> table, double deviation) {
    return Peak.of(centre -> logLikelihood(table, centre, deviation), -2, 2, 4, TOLERANCE);
  }

  private static double logLikelihood(List<double[]> table, double centre, double deviation) {
    double[] weights = new double[2 * SIDE + 1];
    Arrays.setAll(
        weights, k -> Math.exp(-Math.pow((STEP * (k - SIDE) - centre) / deviation, 2) / 2));
    double total = Arrays.stream(weights).sum();
    double sum = 0;
    for (double[] person : table) {
      double chance = Double.MIN_NORMAL;
      for (int k = 0; k < weights.length; k++) {
        chance += weights[k] * person[k];
      }
      sum += Math.log(chance / total);
    }
    return sum;
  }
}
