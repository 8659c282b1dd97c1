package io.fitq.user;

import io.fitq.items.LiveItem;
import io.fitq.model.Belief;
import io.fitq.model.BlurredCurve;
import io.fitq.model.Innovation;
import io.fitq.model.Item;
import io.fitq.session.Digest;
import java.util.Objects;

/**
 * Two items of which a user prefers one. Both have the trait's slope, so the user's value cancels.
 *
 * @param first the belief about the first item's difficulty
 */
public record Pair(double slope, Belief first, Belief second) {
  /** Known items have nothing to learn, but among them too the closest pair is the best. */
  private static final double LEAST_VARIANCE = 1e-6;

  /** Returns one name for both orders. It is not a likely id of an item. */
  public static String key(String one, String other) {
    return one.compareTo(other) > 0
        ? key(other, one)
        : "\0" + Long.toHexString(Digest.of(one.length() + ":" + one + other));
  }

  /** Returns the log-odds that a user without tastes prefers the first item of a pair. */
  public static double logit(Question pair) {
    double second = Objects.requireNonNull(pair.versus()).item().difficulty();
    return pair.item().slope() * (second - pair.item().difficulty());
  }

  /** Returns the question of two items whose difficulties are known. */
  public static Question known(double slope, Question one, Question other) {
    return new Pair(
            slope, new Belief(one.item().difficulty(), 0), new Belief(other.item().difficulty(), 0))
        .of(one, other);
  }

  /** Returns the question of two learnt items. */
  public static Question learnt(LiveItem one, LiveItem other) {
    Belief first = one.belief().ofDifficulty();
    Belief second = other.belief().ofDifficulty();
    // The curves of the single items are replaced, so it does not matter whom they are for.
    return new Pair(one.rules().slope(), first, second)
        .of(Question.of(one, first), Question.of(other, second));
  }

  /** Returns the question, whose slope is flattened by what is not known of the two items. */
  public Question of(Question one, Question other) {
    double flat = Math.max(Item.MIN_SLOPE, slope * flattening());
    return one.withItem(new Item(flat, first.mean(), 0, 1))
        .against(other.withItem(new Item(flat, second.mean(), 0, 1)));
  }

  /** Returns by how much a vote is expected to lower a weighted sum of the two variances. */
  public double merit(double firstWeight, double secondWeight) {
    double k = flattening();
    double chance = 1 / (1 + Math.exp(k * slope * (first.mean() - second.mean())));
    double one = slope * slope * first.variance() + LEAST_VARIANCE;
    double other = slope * slope * second.variance() + LEAST_VARIANCE;
    return k * k * chance * (1 - chance) * (firstWeight * one * one + secondWeight * other * other);
  }

  private double flattening() {
    return BlurredCurve.flattening(slope * slope * (first.variance() + second.variance()));
  }

  /** Returns the chance of a yes from a user whose tastes are believed to favour the first item. */
  static double chance(Question pair, Belief favour) {
    double logit = logit(pair) + pair.item().slope() * favour.mean();
    return 1 / (1 + Math.exp(-logit * flattening(pair, favour)));
  }

  /** Returns the Fisher information of a vote about that favour. */
  static double information(Question pair, Belief favour) {
    double slope = pair.item().slope() * flattening(pair, favour);
    double chance = chance(pair, favour);
    return slope * slope * chance * (1 - chance);
  }

  /** Returns the belief about that favour after a vote, which gave the first item this share. */
  static Belief after(Question pair, Belief favour, double share) {
    double slope = pair.item().slope() * flattening(pair, favour);
    double surprise = share - chance(pair, favour);
    return new Innovation(slope * surprise, information(pair, favour)).applied(favour, 1);
  }

  /**
   * Returns how much further apart two items lie for a typical user than the crowd's votes say.
   * Users whose tastes differ by this variance draw the shares of the votes towards a half.
   */
  static double hiddenByTastes(Question pair, double variance) {
    return logit(pair) / pair.item().slope() * (1 / flattening(pair, new Belief(0, variance)) - 1);
  }

  private static double flattening(Question pair, Belief favour) {
    double slope = pair.item().slope();
    return BlurredCurve.flattening(slope * slope * favour.variance());
  }
}
