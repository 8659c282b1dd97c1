package io.fitq.bench;

import io.fitq.crowd.StudyOutcome;
import io.fitq.crowd.Terms;
import io.fitq.selection.Range;
import io.fitq.simulation.SimulatedStudy.Result;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * The usual price study: five prices across the range, asked in turn, and a logistic fit. From the
 * 100th person on it is looked at after every 20, and stops once the 95% interval of the price that
 * half accept, by the delta method, is within ε.
 */
record FixedDesign(Terms terms, DoubleUnaryOperator crowd) {
  /** In half widths of the range, from its middle. */
  private static final double[] PLACES = {-0.8, -0.4, 0, 0.4, 0.8};

  Result run(RandomGenerator random) {
    Range range = terms.levels().range();
    double half = range.width() / 2;
    double middle = range.lowest() + half;
    int[] yeses = new int[PLACES.length];
    for (int each = 1; each * PLACES.length <= terms.maxPeople(); each++) {
      for (int price = 0; price < PLACES.length; price++) {
        yeses[price] +=
            random.nextDouble() < crowd.applyAsDouble(middle + half * PLACES[price]) ? 1 : 0;
      }
      if (each >= 20 && each % 4 == 0) {
        double[] fit = crossingAndError(yeses, each);
        if (1.96 * half * fit[1] <= terms.epsilon()) {
          double estimate = middle + half * fit[0];
          boolean right =
              crowd.applyAsDouble(estimate - terms.epsilon()) >= 0.5
                  && crowd.applyAsDouble(estimate + terms.epsilon()) <= 0.5;
          return new Result(StudyOutcome.CERTIFIED, each * PLACES.length, !right, false);
        }
      }
    }
    return new Result(StudyOutcome.MAX_QUESTIONS, terms.maxPeople(), false, false);
  }

  /** Fits logit = a + b·place by Newton's method. */
  private static double[] crossingAndError(int[] yeses, int each) {
    double a = 0;
    double b = 0;
    double variance = Double.NaN;
    for (int step = 0; step < 12; step++) {
      double[] score = new double[2];
      double[] information = new double[3];
      for (int price = 0; price < PLACES.length; price++) {
        double x = PLACES[price];
        double p = 1 / (1 + Math.exp(-a - b * x));
        for (int power = 0; power < 3; power++) {
          information[power] += each * p * (1 - p) * Math.pow(x, power);
        }
        score[0] += yeses[price] - each * p;
        score[1] += (yeses[price] - each * p) * x;
      }
      double determinant = information[0] * information[2] - information[1] * information[1];
      a += (information[2] * score[0] - information[1] * score[1]) / determinant;
      b += (information[0] * score[1] - information[1] * score[0]) / determinant;
      double m = -a / b;
      variance =
          (information[2] - 2 * m * information[1] + m * m * information[0])
              / determinant
              / (b * b);
    }
    return new double[] {-a / b, Math.sqrt(variance)};
  }
}
