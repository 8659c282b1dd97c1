package io.fitq.session;

import io.fitq.model.Belief;
import io.fitq.selection.Merit;

/**
 * Where a session wants its next question.
 *
 * @param belief about the user, by which {@code yesRate} is met
 * @param theta the value about which the question should otherwise say most
 */
public record Target(Settings settings, Belief belief, double theta) {
  public static Target at(Settings settings, Belief belief) {
    return new Target(settings, belief, belief.mean());
  }

  /** Returns the plain difficulty to ask. */
  public double difficulty() {
    if (!settings.isSet(Setting.YES_RATE)) {
      return settings.tracking().difficultyFor(theta);
    }
    PlainQuestions plain = settings.plain();
    double rate = plain.countedChance(settings.get(Setting.YES_RATE));
    return plain.levels().nearest(belief.difficultyAccepted(plain.model(), plain.shape(), rate));
  }

  public Merit merit() {
    return settings.isSet(Setting.YES_RATE)
        ? new Merit.YesRate(settings.plain().model(), belief, settings.get(Setting.YES_RATE))
        : new Merit.Information(settings.plain().model(), theta);
  }
}
