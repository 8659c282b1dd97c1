package io.fitq.session;

import io.fitq.model.Belief;
import org.jspecify.annotations.Nullable;

/** The profile that one event meets. */
final class Profiling {
  private final Settings settings;
  private final @Nullable Profile profile;
  private final long answeredAt;
  private @Nullable Forecast forecast;

  /**
   * @param settings the trait's of today, since a profile outlives the sessions that feed it
   * @param profile null until the user's first response
   * @param answeredAt the event's time, in milliseconds since the epoch
   */
  Profiling(Settings settings, @Nullable Profile profile, long answeredAt) {
    this.settings = settings;
    this.profile = profile;
    this.answeredAt = answeredAt;
  }

  @Nullable Profile profile() {
    return profile;
  }

  Belief belief() {
    return profile == null ? Forecast.prior(settings) : Forecast.withoutDrift(profile);
  }

  Forecast forecast() {
    if (forecast == null) {
      forecast = Forecast.of(settings, profile, answeredAt);
    }
    return forecast;
  }

  /** Returns this after the user's answer to what was shown. */
  Profiling after(SessionHeader header, Question shown, boolean yes) {
    Profile next =
        shown.itemId() == null
            ? forecast().after(header.userId(), header.trait(), shown.item().difficulty(), yes)
            : forecast().after(header.userId(), header.trait(), shown.item(), yes);
    return new Profiling(settings, next, answeredAt);
  }

  /** Returns the profile to store, with the certificate if the event has just earned one. */
  @Nullable KeptProfile kept(Output output, long now) {
    if (profile == null) {
      return null;
    }
    Profile kept = profile;
    if (output instanceof Estimate result && result.certified() && result.estimate() != null) {
      kept =
          new Profile(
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
                  result.endedAt()));
    }
    return new KeptProfile(kept, now + settings.get(Setting.PROFILE_RETENTION).toMillis());
  }
}
