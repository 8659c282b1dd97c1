package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.session.AnswerLog.Precedents;
import org.jspecify.annotations.Nullable;

/** The profile that one event meets. */
final class Profiling {
  private final Settings settings;
  private final @Nullable Profile profile;
  private final AnswerLog answers;
  private final long answeredAt;
  private @Nullable Forecast forecast;

  /**
   * @param settings the trait's of today, since a profile outlives the sessions that feed it
   * @param profile null until the user's first response
   * @param answeredAt the event's time, in milliseconds since the epoch
   */
  Profiling(Settings settings, @Nullable Profile profile, AnswerLog answers, long answeredAt) {
    this.answers = answers;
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

  AnswerLog answers() {
    return answers;
  }

  Precedents precedents(@Nullable String itemId) {
    return answers.precedents(itemId, answeredAt);
  }

  /** Returns this after the user's answer to what was shown. */
  Profiling after(
      SessionHeader header, Question shown, @Nullable String itemId, boolean yes, Precedents past) {
    boolean plain = shown.itemId() == null;
    Profile next =
        forecast()
            .after(
                header.userId(),
                header.trait(),
                plain ? settings.plain().item(shown.item().difficulty()) : shown.item(),
                plain ? settings.plain().counted(yes) : yes,
                past);
    return new Profiling(settings, next, answers.plus(itemId, answeredAt), answeredAt);
  }
}
