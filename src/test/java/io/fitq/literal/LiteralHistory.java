package io.fitq.literal;

import io.fitq.literal.LiteralCurve.Point;
import java.util.ArrayList;
import java.util.List;

/** Every response of a session. Each method rereads them all. */
final class LiteralHistory {
  /** A skip has no {@code yes}. The stake is scaled by the room already. */
  record Response(LiteralItem item, Boolean yes, double stake, double penalty, double room) {
    Response(LiteralItem item, Boolean yes, double stake, double room) {
      this(item, yes, stake, LiteralItem.penalty(stake), room);
    }

    boolean yesFor(int side) {
      return yes == null ? side < 0 : yes;
    }

    double evidence(int side, Point at) {
      return side * stake * at.residual(yesFor(side)) - penalty * at.variance();
    }
  }

  private static final double FAR = 1e12;

  final List<Response> responses = new ArrayList<>();

  /** The responses and the skips. */
  final List<Response> questions = new ArrayList<>();

  /** Solves Σ a·(y − p(θ)) = 0 by Newton's method, kept inside a bracket of the root. */
  double estimate(double start) {
    double aboveFloor = 0;
    double belowCeiling = 0;
    for (Response response : responses) {
      LiteralItem item = response.item();
      aboveFloor += item.a() * ((response.yes() ? 1 : 0) - item.c());
      belowCeiling += item.a() * (item.d() - (response.yes() ? 1 : 0));
    }
    if (aboveFloor <= 0 || belowCeiling <= 0) {
      return aboveFloor <= 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double theta = Double.isFinite(start) ? start : responses.get(0).item().b();
    double reach = 1 / responses.get(0).item().a();
    for (int iteration = 0; iteration < 1000; iteration++) {
      double excess = 0;
      double fall = 0;
      for (Response response : responses) {
        Point at = response.item().at(theta);
        excess += response.item().a() * at.residual(response.yes());
        fall += response.item().a() * at.derivative();
      }
      double step = excess == 0 ? 0 : excess / fall;
      if (Math.abs(step) <= 1e-9 || high - low <= 1e-12) {
        return Math.max(low, Math.min(high, theta + step));
      }
      if (excess > 0) {
        low = theta;
      } else {
        high = theta;
      }
      if (Math.abs(step) > reach) {
        step = Math.copySign(reach, step);
        reach *= 2;
      }
      theta = low < theta + step && theta + step < high ? theta + step : (low + high) / 2;
    }
    return theta;
  }

  double standardError(double theta) {
    double variance = 0;
    double fall = 0;
    for (Response response : responses) {
      Point at = response.item().at(theta);
      variance += response.item().a() * response.item().a() * at.variance();
      fall += response.item().a() * at.derivative();
    }
    return Math.sqrt(variance) / fall;
  }

  /** E_σ(θ). */
  double evidence(int side, double theta) {
    double sum = 0;
    for (Response response : questions) {
      sum += response.evidence(side, response.item().at(theta));
    }
    return sum;
  }

  double logLikelihood(int side, double theta) {
    double sum = 0;
    for (Response response : questions) {
      Point at = response.item().at(theta);
      sum += Math.log(response.yesFor(side) ? at.yes() : at.no());
    }
    return sum;
  }

  /** The root of M_σ(θ) = 2/δ, or an infinity if there is none. */
  double anytimeBound(int side, double delta) {
    if (mixture(side, -side * FAR) < 2 / delta) {
      return -side * Double.POSITIVE_INFINITY;
    }
    if (mixture(side, side * FAR) >= 2 / delta) {
      return side * Double.POSITIVE_INFINITY;
    }
    return side * Bisection.boundary(-FAR, FAR, x -> mixture(side, side * x) >= 2 / delta);
  }

  private double mixture(int side, double theta) {
    double[] sums = new double[4];
    for (Response response : questions) {
      Point at = response.item().at(theta);
      for (int copy = 0; copy < 4; copy++) {
        double stake = Math.min(LiteralItem.MAX_STAKE, (1 << copy) * response.stake());
        sums[copy] += new Response(response.item(), response.yes(), stake, 1).evidence(side, at);
      }
    }
    return (Math.exp(sums[0]) + Math.exp(sums[1]) + Math.exp(sums[2]) + Math.exp(sums[3])) / 4;
  }
}
