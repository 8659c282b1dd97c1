package io.fitq.replay;

import io.fitq.calibration.Contradiction;
import io.fitq.calibration.Contradiction.Cause;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.Set;

/**
 * How a trait's answers contradict its model.
 *
 * @param text the likely cause and its cure
 * @param fatal whether no result may be given. Otherwise estimates stand, but nothing is
 *     guaranteed.
 */
public record ModelFault(String text, boolean fatal) {
  /** No estimate means anything under these. */
  private static final Set<Cause> GROSS = Set.of(Cause.REVERSED, Cause.PEAKED, Cause.UNRELATED);

  /**
   * Slopes that are this share of the given ones are in other units. A profile then hardly moves.
   */
  private static final double OTHER_UNITS = 0.2;

  private static final Set<Cause> LIKE_DRIFT = Set.of(Cause.UNRELATED, Cause.FLATTER, Cause.LAPSES);
  private static final String DRIFT =
      ". People who move faster than driftPerResponse and driftPerDay allow look the same; fitq"
          + " evaluate compares values of those";

  /** Takes whether the user has asked for results that carry a guarantee. */
  static Optional<ModelFault> of(Settings settings, RecordSample sample, boolean guaranteed) {
    boolean drifts = drifts(settings, guaranteed);
    return Contradiction.find(settings.get(Setting.MODEL), sample.records())
        .map(
            found ->
                new ModelFault(
                    "the answers contradict the model: "
                        + (settings.get(Setting.CATALOG)
                            ? onItems(found)
                            : onValues(found, settings))
                        + (drifts && LIKE_DRIFT.contains(found.cause()) ? DRIFT : ""),
                    guaranteed
                        || GROSS.contains(found.cause())
                        || (drifts
                            && found.cause() == Cause.FLATTER
                            && found.size() < OTHER_UNITS)));
  }

  /** A profile allows for drift, and a guarantee does not. */
  static boolean drifts(Settings settings, boolean guaranteed) {
    return settings.keepsProfiles() && !guaranteed;
  }

  private static String onValues(Contradiction found, Settings settings) {
    boolean rising = TraitShape.of(settings).rising();
    return switch (found.cause()) {
      case REVERSED ->
          ("a yes gets %s as the difficulty rises. Set direction: %s, or check whether yes and no"
                  + " are swapped")
              .formatted(rising ? "rarer" : "likelier", rising ? "falling" : "rising");
      case PEAKED ->
          "people say yes most in the middle, and less on both sides. fitq finds a threshold, not"
              + " a favourite; ask a one-sided question, such as \"is this too much?\"";
      case UNRELATED ->
          "a yes hardly depends on the difficulty. Check that the columns hold what was shown and"
              + " what was answered, and that each user is one person";
      case FLATTER ->
          "the slope is about %s, not %s. Set the slope that fitq calibrate finds"
              .formatted(
                  rounded(found.size() * settings.get(Setting.SLOPE), 2),
                  rounded(settings.get(Setting.SLOPE), 6));
      case FLOOR ->
          ("the chance of a yes levels off at about %s, as when people can guess. Set floor to the"
                  + " chance of a lucky guess, such as floor: %1$s")
              .formatted(rounded(found.size(), 2));
      case CEILING ->
          ("the chance of a yes reaches only about %s, as when people slip. Set ceiling to that"
                  + " chance, such as ceiling: %1$s")
              .formatted(rounded(found.size(), 2));
      case LAPSES ->
          ("about %s%% of the answers look like coin tosses, as when people lapse or some are much"
                  + " noisier than others. Set floor: %s and ceiling: %s")
              .formatted(
                  rounded(100 * found.size(), 2),
                  rounded(found.size() / 2, 2),
                  rounded(1 - found.size() / 2, 2));
      case NO_LIMITS ->
          "the chance of a yes goes beyond the floor or the ceiling that is set. Lower floor, or"
              + " raise ceiling";
    };
  }

  private static String onItems(Contradiction found) {
    String calibrate = "fit the items to these people with fitq calibrate";
    return switch (found.cause()) {
      case REVERSED ->
          "harder items get more yeses. Check whether yes and no are swapped in the log, or"
              + " whether the catalog holds easiness in place of difficulty";
      case PEAKED ->
          "items of middling difficulty get the most yeses. fitq finds a threshold, not a"
              + " favourite, so every item must get likelier in the same direction";
      case UNRELATED ->
          "a yes hardly depends on an item's difficulty. Check that the log and the catalog mean"
              + " the same items by their ids";
      case FLATTER ->
          "the slopes are about %s times the catalog's. Check --scale, or %s"
              .formatted(rounded(found.size(), 2), calibrate);
      case FLOOR ->
          ("the chance of a yes levels off at about %s, as when people can guess. Give the items"
                  + " that floor (c), or %s --floor %1$s")
              .formatted(rounded(found.size(), 2), calibrate);
      case CEILING ->
          ("the chance of a yes reaches only about %s, as when people slip. Give the items that"
                  + " ceiling (d), or %s --ceiling %1$s")
              .formatted(rounded(found.size(), 2), calibrate);
      case LAPSES ->
          "about %s%% of the answers look like coin tosses. Leave out the careless people, or %s"
              .formatted(rounded(100 * found.size(), 2), calibrate);

      case NO_LIMITS ->
          "the chance of a yes goes beyond the items' floors (c) or ceilings (d). Check those"
              + " columns, or "
              + calibrate;
    };
  }

  private static String rounded(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
