package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A profile as it stands just before a response: the pure step that predicts that response, and
 * learns from it.
 *
 * @param profile null for a user who has given no response
 * @param time when the response is given, in milliseconds since the epoch
 * @param belief the profile's, widened by the drift up to then
 */
public record Forecast(Settings settings, @Nullable Profile profile, long time, Belief belief) {
  private static final double MILLIS_PER_DAY = 86_400_000;

  public static Forecast of(Settings settings, @Nullable Profile profile, long time) {
    Belief prior = prior(settings);
    if (profile == null) {
      return new Forecast(settings, null, time, prior);
    }
    long last = profile.updatedAt().toEpochMilli();
    long later = Math.max(time, last);
    double variance =
        square(profile.deviation())
            + square(settings.get(Setting.DRIFT_PER_RESPONSE))
            + square(settings.get(Setting.DRIFT_PER_DAY))
                * (double) (later - last)
                / MILLIS_PER_DAY;
    return new Forecast(
        settings,
        profile,
        later,
        new Belief(profile.estimate(), Math.min(prior.variance(), variance)));
  }

  /** Returns the belief about a user who has given no response. */
  static Belief prior(Settings settings) {
    return new Belief(
        settings.get(Setting.INITIAL_ESTIMATE), square(settings.get(Setting.PRIOR_DEVIATION)));
  }

  /** Returns a profile's belief as its latest response left it. */
  static Belief withoutDrift(Profile profile) {
    return new Belief(profile.estimate(), square(profile.deviation()));
  }

  /** Returns the chance of a yes to a catalog's item. */
  public double chance(Item item) {
    return belief.chance(settings.plain().model(), item);
  }

  /** Returns the chance of a yes to a plain difficulty. */
  public double chance(double difficulty) {
    return settings.plain().countedChance(chance(settings.plain().item(difficulty)));
  }

  /** Returns the profile after a response to a catalog's item. */
  public Profile after(String userId, String trait, Item item, boolean yes) {
    Belief next = belief.after(settings.plain().model(), item, yes);
    // A surprise on an item with a floor can widen a belief, but never past the prior.
    double deviation = Math.min(Math.sqrt(next.variance()), settings.get(Setting.PRIOR_DEVIATION));
    if (Double.isNaN(next.mean() + deviation)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return new Profile(
        userId,
        trait,
        next.mean(),
        deviation,
        profile == null ? 1 : profile.responses() + 1,
        Instant.ofEpochMilli(time),
        profile == null ? null : profile.certificate());
  }

  /** Returns the profile after a response to a plain difficulty. */
  public Profile after(String userId, String trait, double difficulty, boolean yes) {
    return after(userId, trait, settings.plain().item(difficulty), settings.plain().counted(yes));
  }

  private static double square(double value) {
    return value * value;
  }
}
