package io.fitq.literal;

import io.fitq.literal.LiteralCurve.Point;
import io.fitq.session.Setting;
import io.fitq.session.Settings;

/**
 * FIT-Q as the paper and the manual state it, with no thought for speed: the yardstick of the
 * product, from which it takes the values of the settings and nothing else.
 *
 * <pre>{@code
 * LiteralSession session = new LiteralTrait(settings).start();
 * while (session.outcome() == null) {
 *   session.respond(session.query(), askTheUser());
 * }
 * }</pre>
 */
public final class LiteralTrait {
  final Settings settings;
  final LiteralCurve curve;
  private final double bestOffset;
  private final double stake;

  /** Finds z* and λ*, so share one among the sessions that have the same settings. */
  public LiteralTrait(Settings settings) {
    this.settings = settings;
    curve =
        LiteralCurve.of(settings.get(Setting.MODEL).name(), settings.get(Setting.MODEL).curve());
    bestOffset = findBestOffset();
    double margin = settings.get(Setting.SLOPE) * settings.get(Setting.EPSILON);
    stake = new LiteralItem(curve, 1, 0, 0, 1).bestStake(bestOffset, margin);
  }

  public LiteralSession start() {
    return new LiteralSession(this);
  }

  /** The paper's z*. */
  public double bestOffset() {
    return bestOffset;
  }

  /** The paper's λ*. */
  public double stake() {
    return stake;
  }

  /** The chance of a yes to the item (a, b, c, d). */
  public double probability(double a, double b, double c, double d, double theta) {
    return new LiteralItem(curve, a, b, c, d).at(theta).yes();
  }

  private double findBestOffset() {
    double best = 10;
    for (int i = 1000; i >= -1000; i--) {
      // Coming from the right, the margin keeps the positive one of two equal maxima.
      if (information(i / 100.0) > information(best) * (1 + 1e-12)) {
        best = i / 100.0;
      }
    }
    double found =
        Bisection.boundary(best - 0.01, best + 0.01, z -> 8 * rise(z, 1e-3) > rise(z, 2e-3));
    return Math.abs(found) < 1e-9 ? 0 : found;
  }

  /** Eight times the rise over one step, less that over two, has the derivative's sign. */
  private double rise(double z, double step) {
    return information(z + step) - information(z - step);
  }

  double information(double z) {
    Point at = curve.at(z);
    return at.variance() > 0 ? at.derivative() * at.derivative() / at.variance() : 0;
  }
}
