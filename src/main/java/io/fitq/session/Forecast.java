package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.session.AnswerLog.Precedents;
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
    double variance =
        square(profile.deviation())
            + drift(settings, 1, Math.max(0, time - profile.updatedAt().toEpochMilli()));
    return new Forecast(
        settings,
        profile,
        time,
        new Belief(profile.estimate(), Math.min(prior.variance(), variance)));
  }

  /** Returns the belief about a user who has given no response. */
  static Belief prior(Settings settings) {
    return new Prior(settings).belief();
  }

  /** Returns a profile's belief as its latest response left it. */
  static Belief withoutDrift(Profile profile) {
    return new Belief(profile.estimate(), square(profile.deviation()));
  }

  /** Returns the chance of a yes to a catalog's item. */
  public double chance(Item item) {
    return new Prior(settings).chance(belief, item);
  }

  /** Returns the chance of a yes to a plain difficulty. */
  public double chance(double difficulty) {
    return settings.plain().countedChance(chance(settings.plain().item(difficulty)));
  }

  /**
   * Returns the profile after a response, which is given as the learner counts it.
   *
   * <p>The nth answer to an item within a day has the weight 1/n², so that all of them together
   * weigh less than two. A response that arrives late has the weight that drift would have left it:
   * e^(−q/v), where q is the variance of the drift since, and v that of the belief.
   */
  public Profile after(String userId, String trait, Item item, boolean yes, Precedents past) {
    long updatedAt = profile == null ? time : Math.max(time, profile.updatedAt().toEpochMilli());
    double novelty = 1 / square(1.0 + past.repeats());
    // The user moves on with a response only if it is their latest, and not with a repeated one.
    double unmoved = drift(settings, past.later() > 0 ? 1 : 1 - novelty, 0);
    double floor = Math.min(belief.variance(), square(profile == null ? 0 : profile.deviation()));
    Belief start = new Belief(belief.mean(), Math.max(floor, belief.variance() - unmoved));
    double since = drift(settings, past.later(), updatedAt - time);
    double weight = since == 0 ? novelty : novelty * Math.exp(-since / start.variance());
    Belief next = start.towards(new Prior(settings).after(start, item, yes), weight);
    // A surprise on an item with a floor can widen a belief, but never past the prior.
    double deviation = Math.sqrt(Math.min(next.variance(), prior(settings).variance()));
    if (Double.isNaN(next.mean() + deviation)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return new Profile(
        userId,
        trait,
        next.mean(),
        deviation,
        profile == null ? 1 : profile.responses() + 1,
        Instant.ofEpochMilli(updatedAt),
        profile == null ? null : profile.certificate());
  }

  /** Returns the variance of a user's drift over so many responses and milliseconds. */
  private static double drift(Settings settings, double responses, long millis) {
    return square(settings.get(Setting.DRIFT_PER_RESPONSE)) * responses
        + square(settings.get(Setting.DRIFT_PER_DAY)) * (double) millis / MILLIS_PER_DAY;
  }

  private static double square(double value) {
    return value * value;
  }
}
