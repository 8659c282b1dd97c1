package io.fitq.calibration;

import io.fitq.calibration.Expectation.Information;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits logit P(yes) = spread·θ + level − slope·x + pull·w, where θ is standard normal and x is the
 * difficulty, standardised so that the user's units do not matter.
 *
 * <p>w is the person's aim, also standardised: see {@link ShownDifficulties#aims}. With it, what
 * sets people apart cannot pass for an effect of the difficulty (Mundlak's correlated random
 * effects). Without aims the term is left out.
 */
final class SlopeFitter {
  private static final int SPREAD = 0;
  private static final int LEVEL = 1;
  private static final int SLOPE = 2;
  private static final int PULL = 3;

  /** Beyond this sum of slope and spread, the curve has become a step. */
  private static final double MAX_COEFFICIENTS = 60;

  /** A vaguer slope within people says that each saw too narrow a range of difficulties. */
  private static final double LEAST_ERRORS_WITHIN = 3;

  private static final double DIFFERENCE = 1e-3;

  /** The x and w that some answers share. */
  private record Shown(double difficulty, double aim) {}

  private final Answers<Double> given;
  private final Answers<Shown> answers;
  private final CurveShape shape;
  private final Runnable onPass;
  private final double centre;
  private final double unit;
  private final double[] aims;
  private final int terms;
  private final double[] modes;

  SlopeFitter(
      Answers<Double> given, double @Nullable [] rawAims, CurveShape shape, Runnable onPass) {
    this.given = given;
    this.shape = shape;
    this.onPass = onPass;
    double[] raw = given.questions().stream().mapToDouble(shape::mirrored).toArray();
    this.centre = mean(raw);
    this.unit = deviation(raw);
    this.terms = rawAims == null ? PULL : PULL + 1;
    this.aims = rawAims == null ? new double[given.people()] : standardised(rawAims);
    this.answers =
        given.relabelled(
            (person, x) -> new Shown((shape.mirrored(x) - centre) / unit, aims[person]));
    this.modes = new double[given.people()];
  }

  SlopeCalibration fit() {
    if (IntStream.range(0, answers.size()).allMatch(i -> answers.isYes(i) == answers.isYes(0))) {
      throw new CalibrationException("every answer is the same");
    }
    Climb climb = Climb.from(new double[] {1, 0, 1, 0}, this::step);
    double[] best = climb.parameters();
    double slope = best[SLOPE];
    double[][] information = observedInformation(best);
    double slopeError = error(information, 0, 0, 1 / unit, 0);
    if (!(Math.abs(slope) + Math.abs(best[SPREAD]) < MAX_COEFFICIENTS
        && (terms > PULL ? LEAST_ERRORS_WITHIN : 1) * slopeError < Math.abs(slope) / unit)) {
      throw new CalibrationException(
          "the slope has no finite estimate that differs from 0: the answers are too few,"
              + " perfectly consistent, or unrelated to difficulty"
              + (terms > PULL
                  ? ". People were shown different difficulties, so only each person's own range of them counts; if chance alone decided who saw what, add --assigned-at-random"
                  : ""));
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
    return inUsersUnits(climb, information, slopeError);
  }

  private SlopeCalibration inUsersUnits(Climb climb, double[][] information, double slopeError) {
    double[] best = climb.parameters();
    double slope = best[SLOPE];
    double logit = unit / slope;
    double mean = shape.mirrored(centre + best[LEVEL] * logit);
    double whole = Math.hypot(best[SPREAD], best[PULL]);
    double pulled = whole == 0 ? 0 : best[PULL] / whole;
    double own = whole == 0 ? 1 : best[SPREAD] / whole;
    // The aims are a sample too, which the information knows nothing of.
    double sampling = best[PULL] / Math.sqrt(aims.length);
    PersonLikelihood likelihood =
        new PersonLikelihood(
            given,
            shape,
            person -> mean + shape.mirrored(best[PULL] * aims[person] * logit),
            Math.abs(best[SPREAD]) * logit);
    return new SlopeCalibration(
        slope / unit,
        slopeError,
        mean,
        logit * Math.hypot(error(information, 0, 1, -best[LEVEL] / slope, 0), sampling),
        whole * logit,
        logit
            * Math.hypot(
                error(information, own, 0, -whole / slope, pulled),
                sampling * pulled / Math.sqrt(2)),
        expect(best).logLikelihood(),
        climb.converged(),
        terms > PULL,
        SlopeSpread.of(given, likelihood, slope / unit));
  }

  /** Returns the derivatives of a question's intercept by each parameter. */
  private static double[] byIntercept(Shown shown) {
    return new double[] {0, 1, -shown.difficulty(), shown.aim()};
  }

  private Expectation expect(double[] parameters) {
    double[] spreads = new double[answers.questions().size()];
    Arrays.fill(spreads, parameters[SPREAD]);
    double[] intercepts =
        answers.questions().stream()
            .mapToDouble(shown -> dot(parameters, byIntercept(shown)))
            .toArray();
    Expectation expectation =
        new Expectation(answers, question -> shape, spreads, intercepts, modes, false);
    onPass.run();
    return expectation;
  }

  /** The same step as {@link ItemStep}: Newton's, and then the scale is moved. */
  private Climb.Step step(double[] parameters) {
    Expectation sums = expect(parameters);
    double[][] complete = new double[terms][terms];
    for (int question = 0; question < answers.questions().size(); question++) {
      Information part = sums.complete(question);
      double[] byIntercept = byIntercept(answers.questions().get(question));
      complete[SPREAD][SPREAD] += part.slope();
      for (int i = LEVEL; i < terms; i++) {
        complete[SPREAD][i] += part.cross() * byIntercept[i];
        complete[i][SPREAD] = complete[SPREAD][i];
        for (int j = LEVEL; j < terms; j++) {
          complete[i][j] += part.intercept() * byIntercept[i] * byIntercept[j];
        }
      }
    }
    double[] score = score(sums);
    double[] move = solve(complete, score);
    double longest = Arrays.stream(move).map(Math::abs).reduce(1, Math::max);
    double[] next = new double[parameters.length];
    Arrays.setAll(next, i -> parameters[i] + move[i] / longest);
    next[LEVEL] += next[SPREAD] * sums.mean();
    // The regression of θ on w, since a person's expected θ is the spread times their score.
    next[PULL] += next[SPREAD] * parameters[SPREAD] * score[PULL] / aims.length;
    next[SPREAD] *= sums.deviation();
    boolean bounded = Math.abs(next[SPREAD]) + Math.abs(next[SLOPE]) < 2 * MAX_COEFFICIENTS;
    return new Climb.Step(bounded ? next : parameters, sums.logLikelihood());
  }

  private double[] score(Expectation sums) {
    double[] score = new double[PULL + 1];
    for (int question = 0; question < answers.questions().size(); question++) {
      double[] byIntercept = byIntercept(answers.questions().get(question));
      score[SPREAD] += sums.slopeScore(question);
      for (int i = LEVEL; i < terms; i++) {
        score[i] += sums.interceptScore(question) * byIntercept[i];
      }
    }
    return score;
  }

  /** Differentiates the score numerically. */
  private double[][] observedInformation(double[] best) {
    double[][] information = new double[terms][terms];
    for (int i = 0; i < terms; i++) {
      for (int side = -1; side <= 1; side += 2) {
        double[] moved = best.clone();
        moved[i] += side * DIFFERENCE;
        double[] score = score(expect(moved));
        for (int j = 0; j < terms; j++) {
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

  /** Gauss-Jordan elimination, for a positive definite matrix. Terms beyond it come out as 0. */
  private static double[] solve(double[][] matrix, double[] right) {
    int size = matrix.length;
    double[][] rows = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    double[] solution = right.clone();
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = 0; row < size; row++) {
        double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
        solution[row] -= factor * solution[pivot];
        for (int column = 0; column < size; column++) {
          rows[row][column] -= factor * rows[pivot][column];
        }
      }
    }
    Arrays.setAll(solution, i -> i < size ? solution[i] / rows[i][i] : 0);
    return solution;
  }

  private static double dot(double[] u, double[] v) {
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2] + u[3] * v[3];
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  private static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(Arrays.stream(values).map(x -> Math.pow(x - mean, 2)).sum() / values.length);
  }

  private static double[] standardised(double[] values) {
    double mean = mean(values);
    double deviation = deviation(values);
    return Arrays.stream(values).map(x -> (x - mean) / deviation).toArray();
  }
}
