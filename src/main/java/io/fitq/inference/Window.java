package io.fitq.inference;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.List;

/**
 * The estimating equation near the estimate, as series that stand in for the history.
 *
 * <p>A response adds its own term to each series. The window is rebuilt from the history when the
 * estimate leaves it, or when the last coefficients put the root in doubt. That becomes rare as the
 * estimate settles, but not for a user who drifts or lies far outside the range.
 *
 * @param fittedAt how many responses were in when the window was last built from the history
 * @param series the score Σ a·(y − p), then its variance Σ a²·p·(1 − p); that is left out while all
 *     items are 1PL or 2PL, as it is then minus the score's derivative
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
public record Window(double centre, double halfWidth, int fittedAt, double[] series) {
  private static final int SCORE = 0;
  private static final int VARIANCE = Chebyshev.TERMS;

  /** Half the width, as a share of the curve's smooth radius: terms then shrink twelvefold. */
  private static final double WIDTH_SHARE = 0.16;

  /** The most that the last terms may move the root, as a share of the half width. */
  private static final double TOLERANCE = 2e-6;

  /** Throws {@link IllegalArgumentException} unless there are one or two whole series. */
  public Window {
    if (series.length != Chebyshev.TERMS && series.length != 2 * Chebyshev.TERMS) {
      throw new IllegalArgumentException("a series has the wrong length");
    }
  }

  static Window around(ResponseModel model, List<Observation> history, double centre) {
    double steepest = 0;
    boolean scoreSuffices = true;
    for (Observation observation : history) {
      steepest = Math.max(steepest, observation.item().slope());
      scoreSuffices &= model.isTwoParameterLogistic(observation.item());
    }
    double halfWidth = WIDTH_SHARE * model.smoothRadius() / steepest;
    double[] empty = new double[(scoreSuffices ? 1 : 2) * Chebyshev.TERMS];
    return new Window(centre, halfWidth, history.size(), empty).plus(model, history);
  }

  boolean canTake(ResponseModel model, Item item) {
    return hasVariance() || model.isTwoParameterLogistic(item);
  }

  Window plus(ResponseModel model, List<Observation> observations) {
    double[] values = new double[series.length];
    for (Observation observation : observations) {
      Item item = observation.item();
      double slope = item.slope();
      double response = observation.yes() ? 1 : 0;
      for (int node = 0; node < Chebyshev.TERMS; node++) {
        double probability = model.probability(item, theta(Chebyshev.node(node)));
        values[SCORE + node] += slope * (response - probability);
        if (hasVariance()) {
          values[VARIANCE + node] += slope * slope * probability * (1 - probability);
        }
      }
    }
    double[] sums = series.clone();
    Chebyshev.add(sums, values);
    return new Window(centre, halfWidth, fittedAt, sums);
  }

  /** Returns the root of the score by Newton's method, or NaN if the series cannot vouch for it. */
  double root(double guess, int responses) {
    double x = position(guess);
    for (int iteration = 0; iteration < 12; iteration++) {
      double fall = -Chebyshev.derivative(series, SCORE, x);
      double step = Chebyshev.value(series, SCORE, x) / fall;
      x += step;
      if (!(Math.abs(x) <= 1)) {
        break;
      }
      if (Math.abs(step) < 1e-6) {
        return rootDoubt(x, responses) <= TOLERANCE ? theta(x) : Double.NaN;
      }
    }
    return Double.NaN;
  }

  /** Returns a generous estimate of the error of a root at x, as a share of the half width. */
  double rootDoubt(double x, int responses) {
    // The second term is for rounding, which matters when every item lies far in a tail.
    double doubt = Chebyshev.lastTerms(series, SCORE) + 1e-13 * responses / halfWidth;
    return doubt / Math.max(0, -Chebyshev.derivative(series, SCORE, x));
  }

  double standardError(double theta) {
    double x = position(theta);
    double fall = -Chebyshev.derivative(series, SCORE, x) / halfWidth;
    return Math.sqrt(hasVariance() ? Chebyshev.value(series, VARIANCE, x) : fall) / fall;
  }

  private boolean hasVariance() {
    return series.length > VARIANCE;
  }

  double position(double theta) {
    return (theta - centre) / halfWidth;
  }

  double theta(double position) {
    return centre + halfWidth * position;
  }
}
