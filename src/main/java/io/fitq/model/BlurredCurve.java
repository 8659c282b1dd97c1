package io.fitq.model;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * A response curve averaged over an uncertain gap: P(z) = E f(Z), for Z normal with mean z and a
 * given variance S.
 *
 * @param chance P(z)
 * @param rise P′(z) / P(z)
 * @param bend P″(z) / P(z)
 */
public record BlurredCurve(double chance, double rise, double bend) {
  private static final int NODES = 121;
  private static final double NODE_STEP = 0.1;
  private static final double[] WEIGHTS = normalWeights();

  /**
   * Returns P and its derivatives. They are exact for the probit curve, use MacKay's approximation
   * P = f(z / √(1 + π·S/8)) for the logistic one, and are summed numerically for any other.
   */
  public static BlurredCurve of(ResponseCurve curve, double z, double variance) {
    if (curve instanceof BuiltInCurve.Logistic) {
      double k = flattening(variance);
      double yes = curve.probability(k * z);
      double no = yes < 0.5 ? 1 - yes : curve.complement(k * z);
      return new BlurredCurve(yes, k * no, k * k * no * (no - yes));
    }
    if (curve instanceof BuiltInCurve.Probit) {
      double k = 1 / Math.sqrt(1 + variance);
      double x = -k * z / Math.sqrt(2);
      // The density over the distribution function, in a form that survives the lower tail.
      double hazard = Math.sqrt(2 / Math.PI) / Erfcx.value(x);
      return new BlurredCurve(Erfc.value(x) / 2, k * hazard, -k * k * k * z * hazard);
    }
    return summed(curve, z, Math.max(1e-4, Math.sqrt(variance)));
  }

  /** Returns P(z) alone. */
  public static double chance(ResponseCurve curve, double z, double variance) {
    return curve instanceof BuiltInCurve.Logistic
        ? curve.probability(flattening(variance) * z)
        : of(curve, z, variance).chance();
  }

  /** Returns the factor by which a logit of this variance flattens the logistic curve. */
  public static double flattening(double variance) {
    return 1 / Math.sqrt(1 + Math.PI * variance / 8);
  }

  /** Differentiates the normal density in place of the curve, which need not be smooth. */
  private static BlurredCurve summed(ResponseCurve curve, double z, double deviation) {
    double chance = 0;
    double first = 0;
    double second = 0;
    for (int node = 0; node < NODES; node++) {
      double x = place(node);
      double share = WEIGHTS[node] * curve.probability(z + deviation * x);
      chance += share;
      first += share * x;
      second += share * (x * x - 1);
    }
    if (Double.isNaN(chance)) {
      throw new ArithmeticException("the response curve gave NaN near " + z);
    }
    return chance > 0
        ? new BlurredCurve(
            chance, first / (chance * deviation), second / (chance * deviation * deviation))
        : new BlurredCurve(0, 0, 0);
  }

  private static double place(int node) {
    return (node - NODES / 2) * NODE_STEP;
  }

  private static double[] normalWeights() {
    double[] weights = new double[NODES];
    for (int node = 0; node < NODES; node++) {
      weights[node] = NODE_STEP * Math.exp(-place(node) * place(node) / 2) / Math.sqrt(2 * Math.PI);
    }
    return weights;
  }
}
