package io.fitq.literal;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * Rule robust as docs/method.md and the Javadoc state it: every account of every grid point plays
 * every response, in the user's own units. The windows are given to it, since they cannot affect
 * validity.
 */
public final class LiteralRobust {
  /** Comparisons that are equalities on paper must not be left to rounding. */
  private static final double SLACK = 1e-7;

  private final double low;
  private final double step;
  private final int last;
  private final double epsilon;
  private final double floor;
  private final double ceiling;
  private final double quantile;
  private final double[][] wealth;
  private final double[][] reserve;
  private final double[][] information;
  private double room = 1;

  /** The grid runs from {@code low} to {@code high} in these steps. */
  public LiteralRobust(
      double low,
      double high,
      double step,
      double epsilon,
      double delta,
      double floor,
      double ceiling) {
    this.low = low;
    this.step = step;
    this.last = (int) ((high - low) / step + SLACK);
    this.epsilon = epsilon;
    this.floor = floor;
    this.ceiling = ceiling;
    this.quantile = Math.sqrt(2) * InverseErfc.value(0.95 * delta);
    this.wealth = filled(0.95 * delta / 2);
    this.reserve = filled(0.05 * delta / 2);
    this.information = filled(0);
  }

  /** Sets the share of ε for which the following bets are made. */
  public void setRoom(double share) {
    room = share;
  }

  /**
   * Plays a response to x, which was drawn from [from, to] under the working fit (m, slope). Null
   * is a skip.
   */
  public void play(double x, Boolean yes, double m, double slope, double from, double to) {
    for (int point = 0; point <= last; point++) {
      double g = low + point * step;
      double highestOfTheLow = m - step * Math.floor(0.7 * Math.rint((m - from) / step));
      double lowestOfTheHigh = m + step * Math.floor(0.7 * Math.rint((to - m) / step));
      bet(0, point, Math.max(g, highestOfTheLow), x, Boolean.TRUE.equals(yes), slope, from, to);
      bet(1, point, Math.min(g, lowestOfTheHigh), x, !Boolean.FALSE.equals(yes), slope, from, to);
    }
  }

  public double lower() {
    int point = 0;
    while (point <= last && isClosed(0, point)) {
      point++;
    }
    return point == 0 ? Double.NEGATIVE_INFINITY : low + (point - 1) * step;
  }

  public double upper() {
    int point = last;
    while (point >= 0 && isClosed(1, point)) {
      point--;
    }
    return point == last ? Double.POSITIVE_INFINITY : low + (point + 1) * step;
  }

  /** Returns how the session has ended, or null. */
  public String outcome() {
    double span = 2 * epsilon + SLACK * step;
    if (upper() - lower() <= span) {
      return "CERTIFIED";
    }
    return low + last * step - lower() <= span || upper() - low <= span ? "OUT_OF_RANGE" : null;
  }

  private void bet(
      int side, int point, double c, double x, boolean yes, double slope, double from, double to) {
    if (isClosed(side, point) || Math.abs(x - c) > Math.min(c - from, to - c) + SLACK * step) {
      return;
    }
    double s = 1 / (1 + Math.exp(-slope * (c - x)));
    double p = floor + (ceiling - floor) * s;
    double mirrored = floor + ceiling - p;
    double steepness = (ceiling - floor) * s * (1 - s);
    double weight =
        ceiling - floor == 1 ? 1 : 2 * steepness / (p * (1 - p) + mirrored * (1 - mirrored));
    double d = (side == 0 ? 1 : -1) * ((yes ? 1 : 0) - p);
    double cap = 0.5 / (side == 0 ? Math.max(p, mirrored) : 1 - Math.min(p, mirrored));
    double horizon = (1.6 * Math.pow(quantile / (slope * epsilon), 2) + 1) / (room * room);
    double left = Math.max(horizon - information[side][point], 0.2 * horizon);
    double stake = Math.sqrt(2 * Math.log(1 / wealth[side][point]) / left);
    wealth[side][point] *= 1 + d * Math.min(cap, weight * stake);
    reserve[side][point] *= 1 + d * Math.min(cap, weight * 0.7 * slope * epsilon * room);
    information[side][point] += weight * steepness;
  }

  private boolean isClosed(int side, int point) {
    return wealth[side][point] >= 1 || reserve[side][point] >= 1;
  }

  private double[][] filled(double value) {
    double[][] sides = new double[2][last + 1];
    Arrays.fill(sides[0], value);
    Arrays.fill(sides[1], value);
    return sides;
  }
}
