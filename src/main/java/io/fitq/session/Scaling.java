package io.fitq.session;

import io.fitq.model.Item;
import io.fitq.selection.Range;
import io.fitq.selection.Spread;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;

/**
 * Moves defaults onto the user's scale. The defaults suit a slope near 1 and users near 0, and stay
 * as they are wherever they roughly do.
 */
final class Scaling {
  /** The default ε serves slopes within this factor of 1. */
  private static final double SLOPE_TOLERANCE = 10;

  /** The distance between a normal distribution's quartiles, in standard deviations. */
  private static final double NORMAL_IQR = 1.35;

  private Scaling() {}

  /** Returns the ε of a trait that asks plain difficulties. */
  static double epsilon(Settings trait, PlainQuestions plain) {
    return epsilon(trait, plain.shape().slope(), plain.information());
  }

  /** Returns the defaults of the settings that are a distance in units of 1/slope. */
  static Map<Setting<Double>, Double> distances(Settings trait) {
    double slope = trait.get(Setting.SLOPE);
    return Map.of(
        Setting.PRIOR_DEVIATION,
        new Prior(trait).defaultDeviation(),
        Setting.ITEM_DEVIATION,
        1 / slope,
        Setting.TASTE_DEVIATION,
        0.6 / slope,
        Setting.DRIFT_PER_RESPONSE,
        0.05 / slope,
        Setting.DRIFT_PER_DAY,
        0.02 / slope);
  }

  /** Returns the settings for a catalog; the very same object if nothing needs to move. */
  static Settings toCatalog(Settings trait, Spread catalog) {
    // Everything is rounded, so that a catalog's small edits give the same settings again.
    double slope = twoDigits(catalog.slope());
    double epsilon = epsilon(trait, slope, slope * slope * trait.plain().model().information(0.0));
    Range usual = Settings.defaults().get(Setting.RANGE);
    boolean elsewhere =
        catalog.lowerQuartile() < usual.lowest() || catalog.upperQuartile() > usual.highest();
    boolean movesRange = elsewhere && !trait.isSet(Setting.RANGE);
    boolean movesPrior = elsewhere && trait.keepsProfiles();
    if (!movesRange && !movesPrior && epsilon == trait.get(Setting.EPSILON)) {
      return trait;
    }
    Settings.Builder builder = trait.toBuilder().set(Setting.EPSILON, epsilon);
    if (movesRange) {
      builder.set(
          Setting.RANGE,
          new Range(
              rounded(catalog.lowest() - 1 / slope, slope),
              rounded(catalog.highest() + 1 / slope, slope)));
    }
    if ((movesRange || movesPrior) && !trait.isSet(Setting.INITIAL_ESTIMATE)) {
      builder.set(Setting.INITIAL_ESTIMATE, rounded(catalog.median(), slope));
    }
    if (movesPrior && !trait.isSet(Setting.SLOPE)) {
      builder.set(Setting.SLOPE, slope);
    }
    // Items are made for their users, who are thus about as far apart.
    double spread = twoDigits((catalog.upperQuartile() - catalog.lowerQuartile()) / NORMAL_IQR);
    if (movesPrior && !trait.isSet(Setting.PRIOR_DEVIATION) && spread > 1 / slope) {
      builder.set(
          Setting.PRIOR_DEVIATION,
          Math.max(Setting.LEAST_MARGIN, Math.min(Item.MAX_MAGNITUDE, spread)));
    }
    return builder.build();
  }

  /** Rounds a point of the scale to the first digit of 1/slope. */
  private static double rounded(double point, double slope) {
    int decimals = (int) Math.ceil(Math.log10(slope));
    double rounded =
        BigDecimal.valueOf(point).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    return Item.bounded(rounded);
  }

  private static double twoDigits(double value) {
    return new BigDecimal(value, new MathContext(2)).doubleValue();
  }

  /**
   * A rule such as {@code budget} has no use for ε but to set the stakes of its interval. Stakes
   * for a margin on another scale would give none, so ε is then the margin that the rule will
   * reach.
   */
  private static double epsilon(Settings trait, double slope, double information) {
    double standardError =
        trait.strategy().map(rule -> rule.finalStandardError(information)).orElse(Double.NaN);
    if (trait.isSet(Setting.EPSILON)
        || Double.isNaN(standardError)
        || (slope >= 1 / SLOPE_TOLERANCE && slope <= SLOPE_TOLERANCE)) {
      return trait.get(Setting.EPSILON);
    }
    double margin = standardError * Math.sqrt(2 * Math.log(2 / trait.get(Setting.DELTA)));
    double allowed = Math.max(Setting.LEAST_MARGIN, Math.min(Item.MAX_MAGNITUDE, margin));
    return twoDigits(allowed);
  }
}
