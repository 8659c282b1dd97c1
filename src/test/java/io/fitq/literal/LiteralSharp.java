package io.fitq.literal;

import io.fitq.literal.LiteralCurve.Point;
import io.fitq.literal.LiteralHistory.Response;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Rule sharp, with an account at every grid point that the evidence has not closed. */
final class LiteralSharp {
  private static final double RESERVE = 0.02;
  private static final int POINTS_PER_EPSILON = 40;
  private static final long FAR = 1L << 40;

  private final LiteralHistory history;
  private final double epsilon;
  private final double spacing;
  private final double openingWealth;
  private final double threshold;
  private final double normalInformation;
  private final Map<Long, Account> tooLow = new HashMap<>();
  private final Map<Long, Account> tooHigh = new HashMap<>();
  private boolean checking;

  LiteralSharp(LiteralHistory history, double epsilon, double delta) {
    this.history = history;
    this.epsilon = epsilon;
    spacing = epsilon / POINTS_PER_EPSILON;
    openingWealth = (1 - RESERVE) * delta / 2;
    threshold = Math.log(2 / (RESERVE * delta));
    double z = Bisection.boundary(0, 40, x -> LiteralCurve.normalTail(x) > openingWealth);
    normalInformation = z * z / (epsilon * epsilon);
  }

  /** Returns the value to certify, if the rule stops now. */
  OptionalDouble check(double estimate) {
    checking |= Math.pow(history.standardError(estimate), -2) >= 0.9 * normalInformation;
    if (!checking) {
      return OptionalDouble.empty();
    }
    long lower = frontier(1, tooLow);
    long upper = -frontier(-1, tooHigh);
    if (upper - lower > 2 * POINTS_PER_EPSILON) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        Math.max(upper * spacing - epsilon, Math.min(lower * spacing + epsilon, estimate)));
  }

  /** The index of L, or for σ = −1 of U in the mirror. */
  private long frontier(int side, Map<Long, Account> accounts) {
    long closed = -FAR;
    if (!account(side, closed, accounts).closedByEvidence) {
      return closed;
    }
    // Evidence is monotone, so the points that it has ever closed are a half-line.
    for (long step = FAR; step > 0; step /= 2) {
      if (account(side, closed + step, accounts).closedByEvidence) {
        closed += step;
      }
    }
    while (closed < FAR && account(side, closed + 1, accounts).closed()) {
      closed++;
    }
    return closed;
  }

  private Account account(int side, long index, Map<Long, Account> accounts) {
    Account account = accounts.computeIfAbsent(index, key -> new Account());
    while (account.played < history.questions.size()) {
      account.play(history.questions.get(account.played++), side, side * index * spacing);
    }
    return account;
  }

  private final class Account {
    double wealth = openingWealth;
    double information;
    double evidence;
    boolean closedByEvidence;
    int played;

    boolean closed() {
      return wealth >= 1 || closedByEvidence;
    }

    void play(Response response, int side, double point) {
      Point at = response.item().at(point);
      evidence += response.evidence(side, at);
      closedByEvidence |= evidence >= threshold;
      double q = at.variance();
      if (wealth >= 1 || q < 1e-12) {
        return;
      }
      double horizon = 1.2 * normalInformation / Math.pow(response.room(), 2);
      double left = Math.max(horizon - information, 0.05 * horizon);
      double m = side > 0 ? at.yes() : at.no();
      double stake = Math.sqrt(2 * Math.log(1 / wealth) / left) * at.derivative() / q;
      stake = Math.min(stake, Math.min(0.5 / m, 1.000001 * (1 / wealth - 1) / (1 - m)));
      wealth *= 1 + stake * side * at.residual(response.yesFor(side));
      information += at.derivative() * at.derivative() / q;
    }
  }
}
