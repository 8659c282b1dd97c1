package io.fitq.model;

import java.util.Arrays;

/**
 * How often a user has given each level of a rating scale. People use a scale differently, so each
 * has cut points of their own, which follow from these shares.
 */
public final class RatingHabit {
  public static final RatingHabit NONE = new RatingHabit(0, new byte[0]);

  /** How many ratings on each side of the scale the prior is worth. */
  private static final double PRIOR_RATINGS = 4;

  /** Under the prior, the share of a side that lies in its outer x is x to this power. */
  private static final double PRIOR_TAPER = 1.7;

  /** Shares over all items lie closer together than the cut points for one item do. */
  private static final double STRETCH = 1.15;

  /**
   * A scale, cut into levels: half steps if it has 2 to 10 steps, and otherwise twentieths. The
   * lowest yes is the level 0.
   */
  public record Scale(double lowest, double highest, double yesFrom) {
    /** Says whether a rating lies on it, and on the side of {@code yesFrom} that is claimed. */
    public boolean holds(double rating, boolean yes) {
      return rating >= lowest && rating <= highest && yes == (rating >= yesFrom);
    }

    private double step() {
      double span = highest - lowest;
      return span >= 2 && span <= 10 ? 0.5 : Math.max(Double.MIN_NORMAL, span / 20);
    }

    private int level(double rating) {
      // The allowance for rounding must not lift a no into the yeses.
      int level = (int) Math.floor((rating - yesFrom) / step() + 1e-9);
      return rating < yesFrom ? Math.min(-1, level) : level;
    }

    private int levels() {
      return level(highest) - level(lowest) + 1;
    }

    /** Stored with the counts, so it must not change. */
    private int digest() {
      return Arrays.hashCode(new double[] {lowest, highest, yesFrom});
    }
  }

  private final int scaleDigest;
  private final byte[] counts;

  /** Takes over the counts, the lowest level first. */
  public RatingHabit(int scaleDigest, byte[] counts) {
    this.scaleDigest = scaleDigest;
    this.counts = counts;
  }

  public int scaleDigest() {
    return scaleDigest;
  }

  public byte[] counts() {
    return counts.clone();
  }

  /** Counts a rating. Old ones fade, as all counts are halved when one is full. */
  public RatingHabit plus(Scale scale, double rating) {
    byte[] more = on(scale).clone();
    int at = scale.level(rating) - scale.level(scale.lowest());
    if (more[at] == Byte.MAX_VALUE) {
      for (int level = 0; level < more.length; level++) {
        more[level] = (byte) (more[level] / 2);
      }
    }
    more[at]++;
    return new RatingHabit(scale.digest(), more);
  }

  public Grade grade(Scale scale, double rating) {
    int level = scale.level(rating);
    Side side = new Side(scale, on(scale), level >= 0);
    int rank = level >= 0 ? level : -1 - level;
    // Most people give whole steps, so under the prior a rating also takes the levels beside it.
    int centre = level >= 0 ? rank + 1 : rank;
    float near = (float) side.cut(rank, centre - 1);
    float far = (float) side.cut(rank + 1, centre + 1);
    return level >= 0 ? new Grade(near, far) : new Grade(-far, -near);
  }

  /** Returns the expected rating of an item that has this chance of a yes. */
  public double expected(Scale scale, double chance) {
    Side yeses = new Side(scale, on(scale), true);
    Side noes = new Side(scale, on(scale), false);
    // The mean of a whole number is the sum of its chances to reach each value.
    double level = chance - 1;
    for (int rank = 1; rank < yeses.counts.length; rank++) {
      level += Grade.passing(chance, yeses.cut(rank, rank + 0.5) / STRETCH);
    }
    for (int rank = 1; rank < noes.counts.length; rank++) {
      level -= Grade.passing(1 - chance, noes.cut(rank, rank - 0.5) / STRETCH);
    }
    double rating = scale.yesFrom() + level * scale.step();
    return Math.max(scale.lowest(), Math.min(scale.highest(), rating));
  }

  /** Counts that were taken on another scale say nothing about this one. */
  private byte[] on(Scale scale) {
    return scaleDigest == scale.digest() && counts.length == scale.levels()
        ? counts
        : new byte[scale.levels()];
  }

  /** The yeses or the noes, ranked from the cut between them outwards. */
  private static final class Side {
    private final int[] counts;
    private final int total;
    private final double share;
    private final double length;

    Side(Scale scale, byte[] all, boolean yes) {
      int noes = -scale.level(scale.lowest());
      int sum = 0;
      for (byte count : all) {
        sum += Math.max(0, count);
      }
      counts = new int[yes ? all.length - noes : noes];
      Arrays.setAll(counts, rank -> Math.max(0, all[yes ? noes + rank : noes - 1 - rank]));
      total = Arrays.stream(counts).sum();
      share = (total + 2.0) / (sum + 4.0);
      length = yes ? counts.length + 1 : counts.length;
    }

    /** Returns the cut point below a rank, which the prior puts so many levels out. */
    double cut(int rank, double levelsOut) {
      double beyond =
          PRIOR_RATINGS * Math.pow(Math.max(0, Math.min(1, 1 - levelsOut / length)), PRIOR_TAPER);
      for (int each = rank; each < counts.length; each++) {
        beyond += counts[each];
      }
      double passing = share * beyond / (total + PRIOR_RATINGS);
      return Math.max(0, STRETCH * Math.log(share * (1 - passing) / ((1 - share) * passing)));
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RatingHabit habit
        && scaleDigest == habit.scaleDigest
        && Arrays.equals(counts, habit.counts);
  }

  @Override
  public int hashCode() {
    return 31 * scaleDigest + Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return Arrays.toString(counts);
  }
}
