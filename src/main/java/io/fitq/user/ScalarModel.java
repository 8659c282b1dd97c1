package io.fitq.user;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.Tastes;
import io.fitq.session.Prior;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.AnswerLog.Precedents;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A user's value θ: one number that drifts, with a normal belief about it.
 *
 * @param profile null for a user who has given no response
 * @param time when the response is given, in milliseconds since the epoch
 * @param belief the profile's, widened by the drift up to then
 */
record ScalarModel(Settings settings, @Nullable Profile profile, long time, Belief belief) {
  private static final double MILLIS_PER_DAY = 86_400_000;

  static ScalarModel of(Settings settings, @Nullable Profile profile, long time) {
    Belief prior = prior(settings);
    if (profile == null) {
      return new ScalarModel(settings, null, time, prior);
    }
    double variance = square(profile.deviation()) + drift(settings, profile, time);
    return new ScalarModel(
        settings,
        profile,
        time,
        new Belief(profile.estimate(), Math.min(prior.variance(), variance)));
  }

  /** Returns the belief about a user who has given no response. */
  private static Belief prior(Settings settings) {
    return new Prior(settings).belief();
  }

  /**
   * Returns the chance of a yes from a user whose value for the question is believed to be this.
   */
  double chance(Belief value, Question question) {
    if (question.versus() != null) {
      return Pair.chance(question, value);
    }
    double chance = new Prior(settings).chance(value, curve(question));
    return question.itemId() == null ? settings.plain().countedChance(chance) : chance;
  }

  /** Returns the belief about that value after an answer. */
  Belief after(Belief value, Question question, Answer answer) {
    if (question.versus() != null) {
      return Pair.after(question, value, answer.share());
    }
    boolean yes = question.itemId() == null ? settings.plain().counted(answer.yes()) : answer.yes();
    return new Prior(settings).after(value, curve(question), yes);
  }

  /** The belief that a response starts from, and the share of its evidence that counts. */
  record Footing(Belief start, double weight) {}

  /**
   * The nth answer to an item within a day has the weight 1/n², so that all of them together weigh
   * less than two. A response that arrives late has the weight that drift would have left it:
   * e^(−q/v), where q is the variance of the drift since, and v that of the belief.
   */
  Footing footing(Precedents past) {
    double floor = Math.min(belief.variance(), lastVariance());
    double since = drift(settings, past.later(), updatedAt() - time);
    double weight = (since == 0 ? 1 : Math.exp(-since / floor)) / square(1.0 + past.repeats());
    // The user drifts as far as a response counts, and not at all while a history runs backwards.
    double unmoved = drift(settings, past.runsBackwards() ? 1 : 1 - weight, 0);
    return new Footing(
        new Belief(belief.mean(), Math.max(floor, belief.variance() - unmoved)), weight);
  }

  /** Returns the profile after a response that has led to these beliefs. */
  Profile profile(String userId, String trait, Belief next, Tastes tastes) {
    // A surprise on an item with a floor can widen a belief, but never past the prior.
    double deviation = Math.sqrt(Math.min(next.variance(), prior(settings).variance()));
    if (Double.isNaN(next.mean() + deviation)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return new Profile(
        userId,
        trait,
        Item.bounded(next.mean()),
        deviation,
        profile == null ? 1 : profile.responses() + 1,
        Instant.ofEpochMilli(updatedAt()),
        profile == null ? null : profile.certificate(),
        tastes);
  }

  /** Returns the variance of the drift since the profile. */
  double drift() {
    return profile == null ? 0 : drift(settings, profile, time);
  }

  /** Says whether a prior that is narrower than the profile has cut the belief's variance. */
  boolean isCut() {
    return belief.variance() < 0.999 * lastVariance();
  }

  private double lastVariance() {
    return profile == null ? belief.variance() : square(profile.deviation());
  }

  private long updatedAt() {
    return profile == null ? time : Math.max(time, profile.updatedAt().toEpochMilli());
  }

  private static double drift(Settings settings, Profile since, long time) {
    return drift(settings, 1, Math.max(0, time - since.updatedAt().toEpochMilli()));
  }

  /** A plain difficulty has today's slope, whatever its session began with. */
  private Item curve(Question question) {
    return question.itemId() == null
        ? settings.plain().item(question.item().difficulty())
        : question.item();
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
