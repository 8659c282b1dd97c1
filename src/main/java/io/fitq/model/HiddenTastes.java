package io.fitq.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A normal belief about a user's hidden tastes w, and how it goes with that about their value θ.
 *
 * <p>The covariances lie in one row for each taste. Each of the first {@value #CORRELATED} has its
 * covariance with θ and with each earlier taste, and then its variance. Later ones have only the
 * variance. So the belief about fewer tastes is a prefix of that about more.
 */
public final class HiddenTastes {
  public static final HiddenTastes NONE = new HiddenTastes(new float[0], new float[0]);

  private static final int CORRELATED = 16;

  private final float[] means;
  private final float[] rows;

  private HiddenTastes(float[] means, float[] rows) {
    this.means = means;
    this.rows = rows;
  }

  /** Takes over the arrays; throws {@link IllegalArgumentException} if they are no such belief. */
  public static HiddenTastes of(float[] means, float[] rows) {
    if (means.length > Beliefs.MOST_TASTES || rows.length != rowStart(means.length)) {
      throw new IllegalArgumentException("the hidden tastes do not match their covariances");
    }
    return means.length == 0 ? NONE : new HiddenTastes(means, rows);
  }

  public int size() {
    return means.length;
  }

  public float mean(int taste) {
    return means[taste];
  }

  public float variance(int taste) {
    return rows[rowStart(taste + 1) - 1];
  }

  public List<Double> means() {
    return IntStream.range(0, size()).mapToObj(taste -> (double) means[taste]).toList();
  }

  /** Returns the array itself, which must not be changed. */
  public float[] meanArray() {
    return means;
  }

  /** Returns the array itself, which must not be changed. */
  public float[] rowArray() {
    return rows;
  }

  /**
   * Returns the belief about this many tastes, after a drift of this variance. A new taste starts
   * at N(0, 1), and none gets wider than that.
   */
  public HiddenTastes drifted(int count, double drift) {
    if (count == 0) {
      return NONE;
    }
    float[] widened = Arrays.copyOf(rows, rowStart(count));
    for (int taste = 0; taste < count; taste++) {
      int at = rowStart(taste + 1) - 1;
      widened[at] = taste < size() ? (float) Math.min(1, widened[at] + drift) : 1;
    }
    return new HiddenTastes(count == size() ? means : Arrays.copyOf(means, count), widened);
  }

  /** Returns this belief without its covariances. */
  public HiddenTastes uncorrelated() {
    if (size() == 0) {
      return this;
    }
    float[] variances = new float[rows.length];
    for (int taste = 0; taste < size(); taste++) {
      variances[rowStart(taste + 1) - 1] = variance(taste);
    }
    return of(means, variances);
  }

  /**
   * Returns the covariances of θ and of each taste with x·(θ, w).
   *
   * @param x the coefficient of θ, and then that of each taste
   */
  public double[] covariances(double[] x, double valueVariance) {
    double[] with = new double[x.length];
    with[0] = valueVariance * x[0];
    for (int i = 1, at = 0; i < x.length; i++) {
      for (int j = 0; i <= CORRELATED && j < i; j++, at++) {
        with[i] += rows[at] * x[j];
        with[j] += rows[at] * x[i];
      }
      with[i] += rows[at++] * x[i];
    }
    return with;
  }

  /**
   * Returns the belief after news of a sum with which it has these {@link #covariances}. It never
   * widens, since variances have a cap and their covariances would outgrow it.
   */
  public HiddenTastes after(double[] with, Innovation news) {
    float[] moved = new float[means.length];
    float[] narrowed = new float[rows.length];
    double curvature = Math.max(0, news.curvature());
    boolean sound = true;
    for (int i = 1, at = 0; i < with.length; i++) {
      moved[i - 1] = (float) (means[i - 1] + with[i] * news.gradient());
      for (int j = i <= CORRELATED ? 0 : i; j <= i; j++, at++) {
        narrowed[at] = (float) (rows[at] - with[i] * with[j] * curvature);
      }
      sound &= narrowed[at - 1] >= 0;
    }
    // Where a sum of tastes is all but known, rounding leaves covariances that no belief has.
    return sound ? of(moved, narrowed) : of(moved, rows).uncorrelated();
  }

  private static int rowStart(int taste) {
    int full = Math.min(taste, CORRELATED);
    return full * (full + 3) / 2 + taste - full;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof HiddenTastes those
        && Arrays.equals(means, those.means)
        && Arrays.equals(rows, those.rows);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(means) + Arrays.hashCode(rows);
  }

  @Override
  public String toString() {
    return Arrays.toString(means);
  }
}
