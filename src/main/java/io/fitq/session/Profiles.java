package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Catalog;
import io.fitq.step.Event;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Makes and checks the profiles that pass between the library and its caller. */
public final class Profiles {
  /** The user of a learner or a tracker that was given no profile. */
  static final String LOCAL_USER = "local";

  private static final Instant YEAR_10000 = Instant.parse("+10000-01-01T00:00:00Z");

  /** Deviations in units of 1/slope. A profile's lies between 0.3 and 5 at the default settings. */
  private static final double TOO_SURE = 0.02;

  private static final double TOO_UNSURE = 10;

  private Profiles() {}

  /** Returns the profile of a user who has given no response. */
  static Profile prior(Settings settings) {
    Belief prior = new Prior(settings).belief();
    return new Profile(
        LOCAL_USER,
        Event.DEFAULT_TRAIT,
        prior.mean(),
        Math.sqrt(prior.variance()),
        0,
        Instant.EPOCH,
        null);
  }

  /** Returns the profile with the certificate that an output gives, if it gives one. */
  public static Profile withCertificate(Profile profile, Output output) {
    if (!(output instanceof Estimate result && result.certified() && result.estimate() != null)) {
      return profile;
    }
    return new Profile(
        profile.userId(),
        profile.trait(),
        profile.estimate(),
        profile.deviation(),
        profile.responses(),
        profile.updatedAt(),
        new Profile.Certificate(
            result.sessionId(),
            result.estimate(),
            result.epsilon(),
            result.delta(),
            result.endedAt()),
        profile.beliefs());
  }

  /** Returns the profile; throws {@link IllegalArgumentException} if it is impossible. */
  public static Profile checked(Profile profile) {
    Limits.checkId("userId", profile.userId());
    Limits.checkTrait(profile.trait());
    if (!(Math.abs(profile.estimate()) <= Item.MAX_MAGNITUDE)) {
      throw refusal("estimate", "from -1e9 to 1e9", profile.estimate());
    }
    if (!(profile.deviation() >= 0 && profile.deviation() <= Item.MAX_MAGNITUDE)) {
      throw refusal("deviation", "from 0 to 1e9", profile.deviation());
    }
    if (profile.responses() < 0) {
      throw refusal("responses", "0 or more", profile.responses());
    }
    millis("updatedAt", profile.updatedAt());
    if (profile.certificate() != null) {
      millis("certifiedAt", profile.certificate().certifiedAt());
    }
    return profile;
  }

  /**
   * Returns the profile; throws {@link IllegalArgumentException} if it is impossible, or far surer
   * or less sure than any that these settings give. A profile does not say on what scale it was
   * learnt, but its deviation has the unit of that scale.
   */
  static Profile onScale(Profile profile, Settings settings, @Nullable Catalog catalog) {
    double deviation = checked(profile).deviation();
    Scale scale = Scale.of(settings);
    double width = deviation * (catalog == null ? scale : scale.on(catalog)).slope();
    double ofPrior = deviation / Math.sqrt(new Prior(settings).belief().variance());
    ResponseModel model = settings.plain().model();
    double narrowest =
        1 / Math.sqrt((double) profile.responses() * model.information(model.bestOffset()));
    boolean tooSure = width < Math.min(TOO_SURE, narrowest / 5) && ofPrior < 0.05;
    boolean tooUnsure = width > TOO_UNSURE && ofPrior > 2;
    if (profile.responses() > 0 && deviation > 0 && (tooSure || tooUnsure)) {
      throw new IllegalArgumentException(
          ("the profile was learnt on another scale: these settings cannot give a deviation of %s"
                  + " after %d responses. Convert its estimate and deviation to the present units,"
                  + " or start anew")
              .formatted(deviation, profile.responses()));
    }
    return profile;
  }

  /** Returns a time in milliseconds since the epoch, if a profile can hold it. */
  static long millis(String name, Instant time) {
    if (time.isBefore(Instant.EPOCH) || !time.isBefore(YEAR_10000)) {
      throw refusal(name, "in the years 1970 to 9999", time);
    }
    return time.toEpochMilli();
  }

  private static IllegalArgumentException refusal(String name, String allowed, Object value) {
    return new IllegalArgumentException(name + " must be " + allowed + ", but is " + value);
  }
}
