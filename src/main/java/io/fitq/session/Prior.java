package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Range;

/**
 * What is believed of a user before any response, and how firmly. A catalog's scale is made so that
 * users lie around {@code initialEstimate}. Plain difficulties may be dollars or logarithms, so
 * there the prior says no more than the settings do.
 */
public record Prior(Settings trait) {
  /** The deviation where nothing is stated, in units of 1/slope. */
  private static final double UNSTATED_DEVIATION = 5;

  /** The chance that such a prior is far off, so that the user lies near the present question. */
  private static final double FAR_OFF = 0.05;

  /** Returns the value of an unset {@code priorDeviation}. */
  double defaultDeviation() {
    double unit = 1 / trait.get(Setting.SLOPE);
    if (hasCatalog()) {
      return unit;
    }
    if (!trait.isSet(Setting.RANGE)) {
      return Math.min(Item.MAX_MAGNITUDE, UNSTATED_DEVIATION * unit);
    }
    // How far users lie from the centre if they are spread evenly over the range.
    Range range = trait.get(Setting.RANGE);
    double even = range.width() / Math.sqrt(12);
    return Math.min(Item.MAX_MAGNITUDE, Math.max(unit, Math.hypot(even, middle() - centre())));
  }

  public Belief belief() {
    return trait.prior();
  }

  /** Works the belief out. A distance from a centre that nobody gave cannot narrow it. */
  Belief stated() {
    double stated = trait.get(Setting.PRIOR_DEVIATION);
    double deviation = hasCentre() ? stated : Math.max(stated, defaultDeviation());
    return new Belief(centre(), deviation * deviation);
  }

  /** Says whether the settings give the point from which {@code priorDeviation} is measured. */
  boolean hasCentre() {
    return hasCatalog() || trait.isSet(Setting.INITIAL_ESTIMATE);
  }

  /** Returns the chance that a user of this belief says yes. */
  public double chance(Belief user, Item item) {
    ResponseModel model = trait.plain().model();
    double doubt = doubt(user);
    double chance = user.chance(model, item);
    return doubt == 0 ? chance : chance + doubt * (near(item).chance(model, item) - chance);
  }

  /** Returns the belief after a response: the normal one nearest to the mixture of both cases. */
  public Belief after(Belief user, Item item, boolean yes) {
    ResponseModel model = trait.plain().model();
    Belief kept = user.after(model, item, yes);
    double doubt = doubt(user);
    if (doubt == 0) {
      return kept;
    }
    Belief fresh = near(item).after(model, item, yes);
    double forFresh = doubt * likelihood(near(item), item, yes);
    double share = forFresh / (forFresh + (1 - doubt) * likelihood(user, item, yes));
    double apart = fresh.mean() - kept.mean();
    return new Belief(
        (1 - share) * kept.mean() + share * fresh.mean(),
        (1 - share) * (kept.variance() + share * apart * apart) + share * fresh.variance());
  }

  /** Says whether the user may yet turn out to lie far from this belief. */
  public boolean isInDoubt(Belief user) {
    return doubt(user) > 0;
  }

  /**
   * Returns the chance that the user is not where the belief says, but near the question. It is
   * gone once the belief is as narrow as the curve, so a later slip does not unseat a profile.
   */
  private double doubt(Belief user) {
    if (hasCatalog()
        || trait.isSet(Setting.RANGE)
        || (hasCentre() && trait.isSet(Setting.PRIOR_DEVIATION))) {
      return 0;
    }
    Belief prior = belief();
    if (!hasCentre() && user.equals(prior)) {
      return 1;
    }
    double unit = 1 / trait.get(Setting.SLOPE);
    // Tastes can make the belief about a value wider than the prior.
    return FAR_OFF * Math.min(1, Math.max(0, user.variance() - unit * unit) / prior.variance());
  }

  private Belief near(Item item) {
    return new Belief(item.difficulty(), belief().variance());
  }

  private double likelihood(Belief user, Item item, boolean yes) {
    double chance = user.chance(trait.plain().model(), item);
    return yes ? chance : 1 - chance;
  }

  private double centre() {
    return hasCentre() ? trait.get(Setting.INITIAL_ESTIMATE) : middle();
  }

  private double middle() {
    Range range = trait.get(Setting.RANGE);
    return (range.lowest() + range.highest()) / 2;
  }

  private boolean hasCatalog() {
    return trait.get(Setting.CATALOG) || trait.learnsItems();
  }
}
