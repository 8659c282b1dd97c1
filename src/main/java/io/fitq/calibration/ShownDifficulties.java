package io.fitq.calibration;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a log reveals of how its difficulties were chosen. */
final class ShownDifficulties {
  /** A two-sided level of 0.001. */
  private static final double EVIDENT_STANDARD_ERRORS = 3.3;

  /** Lower, since a fit that allows for aims which are not there is still right. */
  private static final double SUSPECT_STANDARD_ERRORS = 2.5;

  private final Answers<Double> answers;

  ShownDifficulties(Answers<Double> answers) {
    this.answers = answers;
  }

  /**
   * Returns each person's aim, or null if all were shown difficulties alike. An aim sums up what
   * whoever chose the difficulties knew of the person beforehand. It is their mean difficulty, or
   * the opening one where the later ones follow the answers, as in a staircase.
   */
  double @Nullable [] aims() {
    // A staircase that was saved newest first opens with its last row.
    double forwards = following(0);
    double backwards = following(1);
    boolean reversed = Math.abs(backwards) > Math.abs(forwards);
    boolean follows = Math.abs(reversed ? backwards : forwards) > EVIDENT_STANDARD_ERRORS;
    IntToDoubleFunction opening =
        person -> at(follows && reversed ? answers.start(person + 1) - 1 : answers.start(person));
    int[] people = IntStream.range(0, answers.people()).filter(one -> count(one) > 1).toArray();
    double[] openings = Arrays.stream(people).mapToDouble(opening).toArray();
    double[] later =
        Arrays.stream(people)
            .mapToDouble(one -> (sum(one) - opening.applyAsDouble(one)) / (count(one) - 1))
            .toArray();
    if (standardErrors(centred(openings), centred(later)) < SUSPECT_STANDARD_ERRORS) {
      return null;
    }
    return IntStream.range(0, answers.people())
        .mapToDouble(follows ? opening : person -> sum(person) / count(person))
        .toArray();
  }

  private double sum(int person) {
    return IntStream.range(answers.start(person), answers.start(person + 1))
        .mapToDouble(this::at)
        .sum();
  }

  /**
   * Returns how clearly an answer predicts the step to a neighbouring difficulty, in standard
   * errors.
   *
   * @param back 0 for the step to the next row, and 1 for that to the row before
   */
  private double following(int back) {
    int pairs = answers.size() - answers.people();
    double[] offsets = new double[pairs];
    double[] yeses = new double[pairs];
    double[] steps = new double[pairs];
    int pair = 0;
    for (int person = 0; person < answers.people(); person++) {
      double[] own = offsets(person);
      for (int i = 0; i + 1 < own.length; i++, pair++) {
        offsets[pair] = own[i + back];
        yeses[pair] = answers.isYes(answers.start(person) + i + back) ? 1 : 0;
        steps[pair] = own[i + 1 - back] - own[i + back];
      }
    }
    // Even at random, a high difficulty gets a no and is followed by a lower one.
    double[] level = centred(offsets);
    return standardErrors(without(centred(yeses), level), without(centred(steps), level));
  }

  private static double[] centred(double[] values) {
    // Measured from the first, so that equal values all come to exactly 0.
    double mean = Arrays.stream(values).map(value -> value - values[0]).sum() / values.length;
    return Arrays.stream(values).map(value -> value - values[0] - mean).toArray();
  }

  private double[] offsets(int person) {
    int first = answers.start(person);
    return centred(IntStream.range(first, first + count(person)).mapToDouble(this::at).toArray());
  }

  private int count(int person) {
    return answers.start(person + 1) - answers.start(person);
  }

  private double at(int answer) {
    return answers.questions().get(answers.question(answer));
  }

  /** Returns what is left of the values after their regression on another variable. */
  private static double[] without(double[] values, double[] other) {
    double slope = dot(values, other) / dot(other, other);
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[i] - slope * other[i])
        .toArray();
  }

  /**
   * Fisher's test of values whose means are 0: atanh of their correlation has the variance 1 / (n −
   * 3). It is 0 if they are too few, or if either does not vary.
   */
  private static double standardErrors(double[] u, double[] v) {
    double correlation = dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v));
    double r = Math.max(-1, Math.min(1, correlation));
    double z = Math.log((1 + r) / (1 - r)) / 2 * Math.sqrt(u.length - 3.0);
    return Double.isNaN(z) ? 0 : z;
  }

  private static double dot(double[] u, double[] v) {
    return IntStream.range(0, u.length).mapToDouble(i -> u[i] * v[i]).sum();
  }
}
