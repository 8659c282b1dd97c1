package io.fitq.calibration;

import java.util.Arrays;

/**
 * The distribution of one person's θ, given a standard normal population and answers that each have
 * P(yes) = floor + span·logistic(slope·θ + intercept). One instance serves person after person.
 *
 * <p>A fixed grid is too coarse for someone with thousands of answers, so the nodes start at the
 * person's own mode, are spaced by the posterior's width, and run outwards until it has died away.
 * Even spacing turns each step into a multiplication where other rules need an exponential.
 */
final class Posterior {
  /** The trapezoid rule then errs by about 1e-9 on a normal density. */
  private static final double SPACING_IN_WIDTHS = 1;

  /** Resolves the rise of the steepest curve, which the width at the mode may not show. */
  private static final double SPACING_IN_LOGITS = 1;

  private static final double NEGLIGIBLE_LOG_WEIGHT = -12;
  private static final double MAX_LOGIT = 200;
  private static final double LARGE_PRODUCT = 1e50;
  private static final int MAX_NODES_A_SIDE = 200;
  private static final int MAX_MODE_STEPS = 100;
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
  private static final int MAX_RESTARTS = 3;

  // Signed so that logistic(slope·θ + intercept) rises with the chance of the answer not given.
  private double[] slopes = new double[0];
  private double[] intercepts = new double[0];
  private double[] leastChances = new double[0];
  private double[] spans = new double[0];
  private double[] oddsAtMode = new double[0];
  private double[] oddsRatios = new double[0];
  private double[] odds = new double[0];
  private int size;

  /** Whether none of the answers has a floor or a ceiling. */
  private boolean plain = true;

  private final double[] thetas = new double[2 * MAX_NODES_A_SIDE + 1];
  private final double[] weights = new double[thetas.length];
  private final double[][] chances = new double[thetas.length][0];
  private int nodes;
  private double mode;

  void clear() {
    size = 0;
    plain = true;
  }

  void add(double slope, double intercept, boolean yes, CurveShape shape) {
    if (size == slopes.length) {
      int capacity = size + size / 2 + 16;
      slopes = Arrays.copyOf(slopes, capacity);
      intercepts = Arrays.copyOf(intercepts, capacity);
      leastChances = Arrays.copyOf(leastChances, capacity);
      spans = Arrays.copyOf(spans, capacity);
      oddsAtMode = new double[capacity];
      oddsRatios = new double[capacity];
      odds = new double[capacity];
    }
    leastChances[size] = shape.leastChance(yes);
    spans[size] = shape.span();
    plain &= shape.span() == 1;
    slopes[size] = yes ? -slope : slope;
    intercepts[size++] = yes ? -intercept : intercept;
  }

  /** Lays out the nodes, and returns the log of the chance of all the answers. */
  double integrate(double guess) {
    double logChance = integrateFrom(guess);
    // A floor or a ceiling allows several modes, and the first may be a minor one.
    for (int restart = 0; !plain && restart < MAX_RESTARTS; restart++) {
      int heaviest = 0;
      for (int node = 1; node < nodes; node++) {
        heaviest = weights[node] > weights[heaviest] ? node : heaviest;
      }
      if (weights[heaviest] < 2 * weights[0]) {
        break;
      }
      logChance = integrateFrom(thetas[heaviest]);
    }
    return logChance;
  }

  private double integrateFrom(double guess) {
    double width = findMode(guess);
    double steepest = 0;
    for (int i = 0; i < size; i++) {
      steepest = Math.max(steepest, Math.abs(slopes[i]));
    }
    double spacing = Math.min(SPACING_IN_WIDTHS * width, SPACING_IN_LOGITS / steepest);
    nodes = 0;
    double peak = addNode(mode, oddsAtMode);
    for (int i = 0; i < size; i++) {
      oddsRatios[i] = Math.exp(slopes[i] * spacing);
    }
    walk(spacing, peak);
    for (int i = 0; i < size; i++) {
      oddsRatios[i] = 1 / oddsRatios[i];
    }
    walk(-spacing, peak);
    // Only a floor or a ceiling can put a node far enough above the mode's to overflow.
    for (int node = 1; !plain && node < nodes; node++) {
      peak = Math.max(peak, weights[node]);
    }
    double total = 0;
    for (int node = 0; node < nodes; node++) {
      weights[node] = Math.exp(weights[node] - peak);
      total += weights[node];
    }
    for (int node = 0; node < nodes; node++) {
      weights[node] /= total;
    }
    return peak + Math.log(total * spacing) - LOG_ROOT_TWO_PI;
  }

  double mode() {
    return mode;
  }

  int nodes() {
    return nodes;
  }

  double theta(int node) {
    return thetas[node];
  }

  double weight(int node) {
    return weights[node];
  }

  /**
   * Returns the logistic part, at a node, of the chance of each answer that was given, in the order
   * of adding.
   */
  double[] chances(int node) {
    return chances[node];
  }

  /** Returns the derivative of an answer's log-chance by its logit, given the logistic part. */
  double score(int answer, double chance) {
    double least = leastChances[answer];
    double above = spans[answer] * chance;
    return least == 0 ? 1 - chance : (1 - chance) * above / (least + above);
  }

  /** Returns the Fisher information that an answer has on its logit, divided by its score. */
  double informationPerScore(int answer, double chance) {
    if (spans[answer] == 1) {
      return chance;
    }
    double whole = leastChances[answer] + spans[answer] * chance;
    double rise = spans[answer] * chance * (1 - chance);
    return whole < 1 ? rise / (1 - whole) : 0;
  }

  /** Newton's method, kept inside a bracket. Returns the width that the curvature implies. */
  private double findMode(double guess) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    mode = guess;
    for (int step = 0; ; step++) {
      double rise = -mode;
      double curvature = 1;
      for (int i = 0; i < size; i++) {
        double logit = slopes[i] * mode + intercepts[i];
        oddsAtMode[i] = Math.exp(logit > MAX_LOGIT ? MAX_LOGIT : logit);
        double chance = 1 / (1 + oddsAtMode[i]);
        rise -= slopes[i] * score(i, chance);
        curvature += slopes[i] * slopes[i] * informationPerScore(i, chance) * score(i, chance);
      }
      double width = 1 / Math.sqrt(curvature);
      double move = rise / curvature;
      // The nodes need only start near the mode.
      if (Math.abs(move) < 0.3 * width || step == MAX_MODE_STEPS) {
        return width;
      }
      if (rise > 0) {
        low = mode;
      } else {
        high = mode;
      }
      double next = mode + Climb.damped(move);
      mode = next > low && next < high ? next : (low + high) / 2;
    }
  }

  private void walk(double spacing, double peak) {
    System.arraycopy(oddsAtMode, 0, odds, 0, size);
    for (int step = 1; step <= MAX_NODES_A_SIDE; step++) {
      for (int i = 0; i < size; i++) {
        odds[i] *= oddsRatios[i];
      }
      if (addNode(mode + step * spacing, odds) < peak + NEGLIGIBLE_LOG_WEIGHT) {
        return;
      }
    }
  }

  private double addNode(double theta, double[] oddsAgainst) {
    if (chances[nodes].length < size) {
      chances[nodes] = new double[size];
    }
    double[] chance = chances[nodes];
    double logWeight = -theta * theta / 2;
    // One logarithm for many answers.
    double product = 1;
    for (int i = 0; i < size; i++) {
      chance[i] = 1 / (1 + oddsAgainst[i]);
      product *= plain ? 1 + oddsAgainst[i] : 1 / (leastChances[i] + spans[i] * chance[i]);
      if (product > LARGE_PRODUCT) {
        logWeight -= Math.log(product);
        product = 1;
      }
    }
    thetas[nodes] = theta;
    weights[nodes] = logWeight - Math.log(product);
    return weights[nodes++];
  }
}
