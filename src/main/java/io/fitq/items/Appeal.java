package io.fitq.items;

import io.fitq.model.Beliefs;
import io.fitq.model.Innovation;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What has been learnt of an item besides its curve: who likes it, and who knows it.
 *
 * @param vector v, its appeal to each hidden taste
 * @param tags the latest that an event gave it
 * @param asked how many of its responses were to a query that named it
 * @param skips how often such a query was skipped
 * @param ratings what its ratings say of its difficulty, beyond their yeses and noes
 */
public record Appeal(Beliefs vector, List<String> tags, long asked, long skips, Surplus ratings) {
  public static final Appeal NONE = new Appeal(Beliefs.NONE, List.of(), 0, 0, Surplus.NONE);

  private static final float START_VARIANCE = 0.2f;

  /** Vectors of zeros would stay so, since no user could learn a taste from them. */
  private static final double START_WIDTH = 0.16;

  /** What a response gives back of the variance, so that a vector can follow the users' tastes. */
  private static final float DRIFT = 1e-5f;

  /**
   * Evidence of a difficulty, as a normal likelihood.
   *
   * @param weighted its mean times its precision
   */
  public record Surplus(double precision, double weighted) {
    public static final Surplus NONE = new Surplus(0, 0);

    /** Throws {@link IllegalArgumentException} if it is no likelihood. */
    public Surplus {
      if (!(precision >= 0 && Double.isFinite(precision + weighted))) {
        throw new IllegalArgumentException("the evidence of an item's ratings is impossible");
      }
    }

    /** Returns what a rating says of a difficulty beyond what its yes or no says. */
    public static Surplus of(Innovation graded, Innovation plain, double difficulty) {
      double precision = Math.max(0, graded.curvature() - plain.curvature());
      return new Surplus(precision, precision * difficulty - graded.gradient() + plain.gradient());
    }

    Surplus plus(Surplus other) {
      return new Surplus(precision + other.precision, weighted + other.weighted);
    }
  }

  /** Returns a vector of this length. What it lacks is drawn by the item's id, alike everywhere. */
  public static Beliefs fitted(Beliefs vector, int length, String itemId) {
    if (vector.size() == length) {
      return vector;
    }
    SplittableRandom lot = new SplittableRandom(itemId.hashCode());
    float[] means = new float[length];
    float[] variances = new float[length];
    for (int i = 0; i < length; i++) {
      float drawn = (float) (START_WIDTH * (lot.nextDouble() - 0.5));
      means[i] = i < vector.size() ? vector.mean(i) : drawn;
      variances[i] = i < vector.size() ? vector.variance(i) : START_VARIANCE;
    }
    return new Beliefs(means, variances);
  }

  Appeal skipped() {
    return new Appeal(vector, tags, asked, skips + 1, ratings);
  }

  Appeal plus(String itemId, Encounter met) {
    return met.equals(Encounter.NONE)
        ? this
        : new Appeal(
            met.tastes().size() == 0 ? vector : moved(itemId, met),
            met.tags().isEmpty() ? tags : met.tags(),
            asked + (met.asked() ? 1 : 0),
            skips,
            ratings.plus(met.rating()));
  }

  private Beliefs moved(String itemId, Encounter met) {
    Beliefs tastes = met.tastes();
    Beliefs was = fitted(vector.size() == 0 ? met.start() : vector, tastes.size(), itemId);
    double now = 0;
    double variance = 0;
    for (int i = 0; i < was.size(); i++) {
      now += was.mean(i) * tastes.mean(i);
      variance += was.variance(i) * tastes.mean(i) * tastes.mean(i);
    }
    // The sender's vector may be old, so the gradient is taken where this one stands.
    double damping = Math.min(1, 0.9 / (variance * met.atZero().curvature()));
    double curvature = damping * met.atZero().curvature();
    double gradient = damping * met.atZero().gradient() - curvature * now;
    float[] means = new float[was.size()];
    float[] variances = new float[was.size()];
    for (int i = 0; i < was.size(); i++) {
      float before = was.variance(i);
      double with = before * tastes.mean(i);
      // No instance would read a published vector that had left the limits.
      double mean = was.mean(i) + with * gradient;
      means[i] = (float) Math.max(-Beliefs.LARGEST, Math.min(Beliefs.LARGEST, mean));
      // A vector that the catalog gives without errors stays as it is.
      variances[i] = before == 0 ? 0 : (float) (before - with * with * curvature + DRIFT);
    }
    return new Beliefs(means, variances);
  }
}
