package io.fitq.model;

/**
 * A question's own curve, p(θ) = c + (d − c)·f(a·(θ − b)).
 *
 * @param slope a, how sharply the question tells users apart
 * @param difficulty b
 * @param floor c, the chance of a yes from a user far below it
 * @param ceiling d, the chance of a yes from a user far above it
 */
public record Item(double slope, double difficulty, double floor, double ceiling) {
  /** The largest size of a difficulty, or of any other point on the trait's scale. */
  public static final double MAX_MAGNITUDE = 1e9;

  /** The smallest slope. */
  public static final double MIN_SLOPE = 1e-9;

  /** The largest slope. */
  public static final double MAX_SLOPE = 1e6;

  /** Throws {@link IllegalArgumentException}, naming the parameter, if the curve would not rise. */
  public Item {
    check(slope, difficulty, floor, ceiling);
  }

  /** Throws what the constructor would. */
  public static void check(double slope, double difficulty, double floor, double ceiling) {
    if (!(slope >= MIN_SLOPE && slope <= MAX_SLOPE)) {
      throw new IllegalArgumentException("slope (a) must be from 1e-9 to 1e6, but is " + slope);
    }
    if (!(Math.abs(difficulty) <= MAX_MAGNITUDE)) {
      throw new IllegalArgumentException(
          "difficulty (b) must be from -1e9 to 1e9, but is " + difficulty);
    }
    if (!(floor >= 0 && floor < ceiling && ceiling <= 1)) {
      throw new IllegalArgumentException(
          "floor (c) and ceiling (d) must satisfy 0 <= c < d <= 1, but are "
              + floor
              + " and "
              + ceiling);
    }
  }

  /** Returns an item with no guessing and no slipping. */
  public static Item of(double slope, double difficulty) {
    return new Item(slope, difficulty, 0, 1);
  }

  /** Returns z = a·(θ − b), the argument of the response curve. */
  public double gap(double theta) {
    return slope * (theta - difficulty);
  }

  /** Returns d − c. */
  public double span() {
    return ceiling - floor;
  }

  /** Returns the nearest point that a difficulty or a user's value may be. */
  public static double bounded(double point) {
    return Math.max(-MAX_MAGNITUDE, Math.min(MAX_MAGNITUDE, point));
  }
}
