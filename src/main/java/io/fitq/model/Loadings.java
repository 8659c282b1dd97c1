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

  public boolean isEmpty() {
    return named.size() == 0 && hidden.size() == 0;
  }
}
