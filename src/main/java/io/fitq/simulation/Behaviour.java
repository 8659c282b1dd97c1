package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import org.jspecify.annotations.Nullable;

/**
 * How simulated users depart from what the learner assumes.
 *
 * @param curve the curve that they really follow, or null for the trait's
 * @param slopeFactor every true slope over the assumed one
 * @param lapse the chance that a response ignores the question
 * @param lapseYes the chance that such a response is a yes
 * @param drift how far θ moves from one counted response to the next
 * @param skipFailures the chance of skipping a question instead of answering no
 * @param skipSuccesses the chance of skipping a question instead of answering yes
 * @param skipHard the chance of skipping a question that lies beyond θ, whatever the answer
 * @param repeatsAnswers whether a question that comes again gets its first answer again
 */
public record Behaviour(
    @Nullable ResponseCurve curve,
    double slopeFactor,
    double lapse,
    double lapseYes,
    double drift,
    double skipFailures,
    double skipSuccesses,
    double skipHard,
    boolean repeatsAnswers) {

  /** Users who keep every assumption. */
  public static final Behaviour FAITHFUL = builder().build();

  public Behaviour {
    require("slope-factor", slopeFactor, 0, 1000);
    require("lapse", lapse, 0, 1);
    require("lapse-yes", lapseYes, 0, 1);
    require("drift", drift, -1000, 1000);
    // A user who always skipped could keep a session open for ever.
    require("skip-failures", skipFailures, 0, 0.99);
    require("skip-successes", skipSuccesses, 0, 0.99);
    require("skip-hard", skipHard, 0, 0.99);
  }

  /** Returns a builder that starts from {@link #FAITHFUL}. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a plain difficulty as a user of this slope meets it, before any direction. */
  public static Item plainItem(Settings trait, double slope, double difficulty) {
    return new Item(slope, difficulty, trait.get(Setting.FLOOR), trait.get(Setting.CEILING));
  }

  /** Returns the chance of a yes, as the user gives it and not as the learner counts it. */
  public double chanceOfYes(Settings trait, Item item, double theta) {
    ResponseCurve followed = curve == null ? trait.get(Setting.MODEL).curve() : curve;
    double rise = followed.probability(slopeFactor * ease(trait, item, theta));
    return lapse * lapseYes + (1 - lapse) * (item.floor() + item.span() * rise);
  }

  /** Returns the curve's argument, which is positive on the side of θ where a yes is likelier. */
  static double ease(Settings trait, Item item, double theta) {
    return trait.plain().swapsAnswers() ? -item.gap(theta) : item.gap(theta);
  }

  private static void require(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InvalidSettingException(
          name + " must be from " + Span.at(least) + " to " + Span.at(most) + ", but is " + value);
    }
  }

  /** Collects the departures; {@link #build} checks them. */
  public static final class Builder {
    private @Nullable ResponseCurve curve;
    private double slopeFactor = 1;
    private double lapse;
    private double lapseYes = 0.5;
    private double drift;
    private double skipFailures;
    private double skipSuccesses;
    private double skipHard;
    private boolean repeatsAnswers;

    private Builder() {}

    public Builder curve(@Nullable ResponseCurve value) {
      curve = value;
      return this;
    }

    public Builder slopeFactor(double value) {
      slopeFactor = value;
      return this;
    }

    public Builder lapse(double value) {
      lapse = value;
      return this;
    }

    public Builder lapseYes(double value) {
      lapseYes = value;
      return this;
    }

    public Builder drift(double value) {
      drift = value;
      return this;
    }

    public Builder skipFailures(double value) {
      skipFailures = value;
      return this;
    }

    public Builder skipSuccesses(double value) {
      skipSuccesses = value;
      return this;
    }

    public Builder skipHard(double value) {
      skipHard = value;
      return this;
    }

    public Builder repeatsAnswers(boolean value) {
      repeatsAnswers = value;
      return this;
    }

    public Behaviour build() {
      return new Behaviour(
          curve,
          slopeFactor,
          lapse,
          lapseYes,
          drift,
          skipFailures,
          skipSuccesses,
          skipHard,
          repeatsAnswers);
    }
  }
}
