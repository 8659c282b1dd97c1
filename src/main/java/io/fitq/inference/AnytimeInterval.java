package io.fitq.inference;

import io.fitq.model.ResponseModel;
import java.util.List;

/**
 * An interval that misses θ with probability at most δ, however often it is looked at. A side with
 * no bound yet is infinite.
 */
public record AnytimeInterval(double lower, double upper) {
  /** The evidence is averaged over stakes of 1, 2, 4 and 8 times λ: large ones serve short runs. */
  static final int COPIES = 4;

  /** Computes the interval from the whole history. */
  public static AnytimeInterval of(Fit fit, double delta) {
    List<Observation> history = fit.history().all();
    if (fit.responses() == 0) {
      return new AnytimeInterval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    Stake[][] stakes = new Stake[history.size()][];
    for (int i = 0; i < stakes.length; i++) {
      Stake stake = history.get(i).stake();
      stakes[i] =
          i > 0 && stake.equals(history.get(i - 1).stake()) ? stakes[i - 1] : multiples(stake);
    }
    return new AnytimeInterval(bound(fit, stakes, 1, delta), bound(fit, stakes, -1, delta));
  }

  static Stake[] multiples(Stake stake) {
    Stake[] multiples = new Stake[COPIES];
    for (int copy = 0; copy < COPIES; copy++) {
      multiples[copy] = Stake.of(Math.min(Stake.MAX, stake.size() * (1 << copy)));
    }
    return multiples;
  }

  private static double bound(Fit fit, Stake[][] stakes, int side, double delta) {
    Observation last = fit.history().all().get(stakes.length - 1);
    double threshold = Math.log(2 / delta);
    double root =
        FallingRoot.find(
            theta -> side * (logMeanWealth(fit, stakes, side, theta) - threshold),
            Double.isFinite(fit.estimate()) ? fit.estimate() : last.item().difficulty(),
            8 / (last.item().slope() * Math.sqrt(fit.responses())));
    return Double.isFinite(root) ? root : side * Double.NEGATIVE_INFINITY;
  }

  /** Returns ln M_σ(θ). */
  private static double logMeanWealth(Fit fit, Stake[][] stakes, int side, double theta) {
    List<Observation> history = fit.history().all();
    double[] evidence = new double[COPIES];
    for (int i = 0; i < stakes.length; i++) {
      add(evidence, fit.model(), history.get(i), stakes[i], side, theta);
    }
    return logMeanWealth(evidence);
  }

  /** Adds a response's term of E_σ(θ) under each of its stakes. */
  static void add(
      double[] evidence,
      ResponseModel model,
      Observation observation,
      Stake[] stakes,
      int side,
      double theta) {
    double probability = model.probability(observation.item(), theta);
    for (int copy = 0; copy < COPIES; copy++) {
      evidence[copy] += stakes[copy].evidence(side, observation.yesFor(side), probability);
    }
  }

  static double logMeanWealth(double[] evidence) {

    double largest = Double.NEGATIVE_INFINITY;
    for (double value : evidence) {
      largest = Math.max(largest, value);
    }
    double sum = 0;
    for (double value : evidence) {
      sum += Math.exp(value - largest);
    }
    return largest + Math.log(sum / COPIES);
  }
}
