package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Fits logit P(yes) = spread·θ + level − slope·x, where θ is standard normal and x is the
 * difficulty, standardised so that the user's units do not matter.
 */
final class SlopeFitter {
  private static final int SPREAD = 0;
  private static final int LEVEL = 1;
  private static final int SLOPE = 2;

  /** Beyond this sum of slope and spread, the curve has become a step. */
  private static final double MAX_COEFFICIENTS = 60;

  private static final double DIFFERENCE = 1e-3;

  private final Answers<Double> answers;
  private final CurveShape shape;
  private final Runnable onPass;
  private final double centre;
  private final double unit;
  private final double[] difficulties;
  private final double[] modes;

  SlopeFitter(Answers<Double> answers, CurveShape shape, Runnable onPass) {
    if (answers.questions().size() < 2) {
      throw new CalibrationException("a slope takes answers to more than one difficulty");
    }
    if (answers.people() < 2 || answers.size() == answers.people()) {
      throw new CalibrationException("a slope takes several people with several answers each");
    }
    this.answers = answers;
    this.shape = shape;
    this.onPass = onPass;
    double[] raw = answers.questions().stream().mapToDouble(shape::mirrored).toArray();
    this.centre = Arrays.stream(raw).sum() / raw.length;
    this.unit = Math.sqrt(Arrays.stream(raw).map(x -> Math.pow(x - centre, 2)).sum() / raw.length);
    this.difficulties = Arrays.stream(raw).map(x -> (x - centre) / unit).toArray();
    this.modes = new double[answers.people()];
  }

  SlopeCalibration fit() {
    if (IntStream.range(0, answers.size()).allMatch(i -> answers.isYes(i) == answers.isYes(0))) {
      throw new CalibrationException("every answer is the same");
    }
    Climb climb = Climb.from(new double[] {1, 0, 1}, this::step);
    double[] best = climb.parameters();
    double slope = best[SLOPE];
    double[][] information = observedInformation(best);
    double slopeError = error(information, 0, 0, 1 / unit);
    if (!(Math.abs(slope) + Math.abs(best[SPREAD]) < MAX_COEFFICIENTS
        && slopeError < Math.abs(slope) / unit)) {
      throw new CalibrationException(
          "the slope has no finite estimate that differs from 0: the answers are too few,"
              + " perfectly consistent, or unrelated to difficulty");
    }
    if (slope <= 0) {
      throw new CalibrationException(
          String.format(
              Locale.ROOT,
              "the slope is %.3g: a yes gets %s as the difficulty rises, so set direction: %s,"
                  + " or swap yes and no if they are coded the wrong way round",
              slope / unit,
              shape.rising() ? "rarer" : "likelier",
              shape.rising() ? "falling" : "rising"));
    }
    double logit = unit / slope;
    return new SlopeCalibration(
        slope / unit,
        slopeError,
        shape.mirrored(centre + best[LEVEL] * logit),
        error(information, 0, logit, -best[LEVEL] * logit / slope),
        Math.abs(best[SPREAD]) * logit,
        error(information, logit, 0, -best[SPREAD] * logit / slope),
        expect(best).logLikelihood(),
        climb.converged());
  }

  private Expectation expect(double[] parameters) {
    double[] spreads = new double[difficulties.length];
    Arrays.fill(spreads, parameters[SPREAD]);
    double[] intercepts =
        Arrays.stream(difficulties).map(x -> parameters[LEVEL] - parameters[SLOPE] * x).toArray();
    Expectation expectation =
        new Expectation(answers, question -> shape, spreads, intercepts, modes, false);
    onPass.run();
    return expectation;
  }

  /** The same step as {@link ItemStep}: Newton's, and then the scale is moved. */
  private Climb.Step step(double[] parameters) {
    Expectation sums = expect(parameters);
    double[][] complete = new double[3][3];
    for (int question = 0; question < difficulties.length; question++) {
      Information part = sums.complete(question);
      double[] byIntercept = {0, 1, -difficulties[question]};
      complete[SPREAD][SPREAD] += part.slope();
      for (int i = LEVEL; i <= SLOPE; i++) {
        complete[SPREAD][i] += part.cross() * byIntercept[i];
        complete[i][SPREAD] = complete[SPREAD][i];
        for (int j = LEVEL; j <= SLOPE; j++) {
          complete[i][j] += part.intercept() * byIntercept[i] * byIntercept[j];
        }
      }
    }
    double[] move = solve(complete, score(sums));
    double longest = Arrays.stream(move).map(Math::abs).reduce(1, Math::max);
    double[] next = new double[3];
    Arrays.setAll(next, i -> parameters[i] + move[i] / longest);
    next[LEVEL] += next[SPREAD] * sums.mean();
    next[SPREAD] *= sums.deviation();
    boolean bounded = Math.abs(next[SPREAD]) + Math.abs(next[SLOPE]) < 2 * MAX_COEFFICIENTS;
    return new Climb.Step(bounded ? next : parameters, sums.logLikelihood());
  }

  private double[] score(Expectation sums) {
    double[] score = new double[3];
    for (int question = 0; question < difficulties.length; question++) {
      score[SPREAD] += sums.slopeScore(question);
      score[LEVEL] += sums.interceptScore(question);
      score[SLOPE] -= sums.interceptScore(question) * difficulties[question];
    }
    return score;
  }

  /** Differentiates the score numerically. */
  private double[][] observedInformation(double[] best) {
    double[][] information = new double[3][3];
    for (int i = 0; i < 3; i++) {
      for (int side = -1; side <= 1; side += 2) {
        double[] moved = best.clone();
        moved[i] += side * DIFFERENCE;
        double[] score = score(expect(moved));
        for (int j = 0; j < 3; j++) {
          information[i][j] -= side * score[j] / (2 * DIFFERENCE);
        }
      }
    }
    return information;
  }

  /** Returns the standard error of a quantity that has this gradient. */
  private static double error(double[][] information, double... gradient) {
    return Math.sqrt(dot(gradient, solve(information, gradient)));
  }

  /** Cramer's rule, for a symmetric 3 × 3 matrix. */
  private static double[] solve(double[][] matrix, double[] right) {
    double determinant = dot(matrix[0], cross(matrix[1], matrix[2]));
    double[] solution = new double[3];
    Arrays.setAll(
        solution, i -> dot(right, cross(matrix[(i + 1) % 3], matrix[(i + 2) % 3])) / determinant);
    return solution;
  }

  private static double[] cross(double[] u, double[] v) {
    return new double[] {
      u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]
    };
  }

  private static double dot(double[] u, double[] v) {
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  }
}
