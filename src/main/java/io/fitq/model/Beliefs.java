package io.fitq.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Independent normal beliefs about the numbers of a vector, such as an item's appeal to each hidden
 * taste. It is immutable, and as precise as a float.
 */
public final class Beliefs {
  public static final Beliefs NONE = new Beliefs(new float[0], new float[0]);

  /** The longest vector of hidden tastes. */
  public static final int MOST_TASTES = 64;

  /** A million deviations of a taste: no response could tell more from less. */
  public static final double LARGEST = 1e6;

  private final float[] means;
  private final float[] variances;

  /** Takes over the two arrays, which are equally long and must not change afterwards. */
  public Beliefs(float[] means, float[] variances) {
    this.means = means;
    this.variances = variances;
  }

  /**
   * Returns the beliefs of a catalog's {@code vector} and {@code se_vector}. Without errors, the
   * numbers count as known. Throws {@link IllegalArgumentException}, naming the cause.
   */
  public static Beliefs of(List<Double> vector, List<Double> errors) {
    if (vector.size() > MOST_TASTES) {
      throw new IllegalArgumentException(
          "vector may have " + MOST_TASTES + " numbers, but has " + vector.size());
    }
    if (!errors.isEmpty() && errors.size() != vector.size()) {
      throw new IllegalArgumentException(
          "se_vector has " + errors.size() + " numbers, but vector has " + vector.size());
    }
    float[] means = new float[vector.size()];
    float[] variances = new float[vector.size()];
    for (int i = 0; i < means.length; i++) {
      double error = errors.isEmpty() ? 0 : errors.get(i);
      if (!(Math.abs(vector.get(i)) <= LARGEST && error >= 0 && error <= LARGEST)) {
        throw new IllegalArgumentException(
            "each number of vector must be from -1e6 to 1e6, and of se_vector from 0 to 1e6");
      }
      means[i] = vector.get(i).floatValue();
      variances[i] = (float) (error * error);
    }
    return means.length == 0 ? NONE : new Beliefs(means, variances);
  }

  public int size() {
    return means.length;
  }

  public float mean(int index) {
    return means[index];
  }

  public float variance(int index) {
    return variances[index];
  }

  public double squaredLength() {
    double sum = 0;
    for (float mean : means) {
      sum += mean * mean;
    }
    return sum;
  }

  public List<Double> means() {
    return IntStream.range(0, size()).mapToObj(index -> (double) means[index]).toList();
  }

  public List<Double> errors() {
    return IntStream.range(0, size()).mapToObj(index -> Math.sqrt(variances[index])).toList();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Beliefs those
        && Arrays.equals(means, those.means)
        && Arrays.equals(variances, those.variances);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(means) + Arrays.hashCode(variances);
  }

  @Override
  public String toString() {
    return Arrays.toString(means) + " with the variances " + Arrays.toString(variances);
  }
}
