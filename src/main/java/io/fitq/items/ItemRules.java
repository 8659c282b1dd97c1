package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import org.jspecify.annotations.Nullable;

/**
 * What a trait's settings say about learning its items.
 *
 * @param slope the slope that is expected of a new item
 * @param centre the difficulty that is expected of it
 * @param deviation how far new items' difficulties lie from that
 * @param blur κ in f(z / √(1 + κ·S)), which is about the curve averaged over a gap of variance S
 * @param curious whether the choice of items favours those that are less well known
 * @param tastes the length of an item's vector
 */
public record ItemRules(
    ResponseModel model,
    double slope,
    double centre,
    double deviation,
    double blur,
    boolean curious,
    int tastes) {
  /** The variance of what everybody thinks of a tag, as a share of that of a new item. */
  private static final double TAG_SHARE = 0.12;

  /** The standard error of a new item's slope, as a share of that slope. */
  private static final double SLOPE_SPREAD = 0.3;

  private static final double LEAST_SLOPE = 0.25;

  /** κ is π/8 for the logistic curve and 1 for the probit: π/2 times the peak information. */
  public static ItemRules of(
      ResponseModel model, double slope, double centre, double deviation, boolean curious) {
    double blur = Math.PI / 2 * model.information(model.bestOffset());
    return new ItemRules(model, slope, centre, deviation, blur, curious, 0);
  }

  public ItemRules withTastes(int count) {
    return new ItemRules(model, slope, centre, deviation, blur, curious, count);
  }

  /** Returns the variance of the prior on what everybody thinks of a tag or a feature. */
  double tagVariance() {
    return TAG_SHARE * deviation * deviation;
  }

  /** Returns the belief about an item before any response, from as much as is given of it. */
  ItemBelief start(
      @Nullable Double ownSlope,
      @Nullable Double difficulty,
      @Nullable Double slopeError,
      @Nullable Double difficultyError) {
    double a = ownSlope == null ? slope : ownSlope;
    return new ItemBelief(
        a,
        difficulty == null ? centre : difficulty,
        slopeError == null ? SLOPE_SPREAD * a : slopeError,
        difficultyError == null ? deviation : difficultyError,
        0);
  }

  /** Returns the lower limit of learnt slopes. */
  double leastSlope() {
    return LEAST_SLOPE * slope;
  }

  /** Returns the limit for an item that started from this belief, which may lie below that. */
  double leastSlope(ItemBelief start) {
    return Math.max(Item.MIN_SLOPE, LEAST_SLOPE * Math.min(slope, start.slope()));
  }

  /** Returns the factor by which a gap of this variance flattens the curve. */
  double flattening(double gapVariance) {
    return 1 / Math.sqrt(1 + blur * gapVariance);
  }

  /** Returns the slope of an item's curve, averaged over what is not known of the item. */
  double flattenedSlope(ItemBelief item, Belief user) {
    return Math.max(Item.MIN_SLOPE, item.slope() * flattening(item.gapVariance(user)));
  }
}
