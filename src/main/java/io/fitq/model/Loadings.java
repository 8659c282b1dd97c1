package io.fitq.model;

/**
 * How a user's tastes bear on an item: they add f·t + v·w/a to the user's value.
 *
 * @param named f, for the user's named tastes t
 * @param hidden v, for the user's hidden tastes w
 * @param slope a
 */
public record Loadings(Weights named, Beliefs hidden, double slope) {
  public static final Loadings NONE = new Loadings(Weights.NONE, Beliefs.NONE, 1);

  public static Loadings of(Weights named, Beliefs hidden, double slope) {
    return named.size() == 0 && hidden.size() == 0 ? NONE : new Loadings(named, hidden, slope);
  }

  /** Returns those of the difference between two items, which meet at this slope. */
  public Loadings minus(Loadings other, double sharedSlope) {
    int size = Math.min(hidden.size(), other.hidden.size());
    float[] means = new float[size];
    float[] variances = new float[size];
    for (int i = 0; i < size; i++) {
      means[i] = hidden.mean(i) - other.hidden.mean(i);
      variances[i] = hidden.variance(i) + other.hidden.variance(i);
    }
    return of(named.plus(-1, other.named), new Beliefs(means, variances), sharedSlope);
  }

  public boolean isEmpty() {
    return named.size() == 0 && hidden.size() == 0;
  }
}
