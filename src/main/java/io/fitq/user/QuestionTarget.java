package io.fitq.user;

import io.fitq.model.Belief;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.PlainQuestions;
import io.fitq.session.Setting;
import io.fitq.session.Settings;

/**
 * Where a session wants its next question.
 *
 * @param belief about the user, by which {@code yesRate} is met
 * @param theta the value about which the question should otherwise say most
 */
public record QuestionTarget(Settings settings, Belief belief, double theta) {
  public static QuestionTarget at(Settings settings, Belief belief) {
    return new QuestionTarget(settings, belief, belief.mean());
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

  public SelectionCriterion merit() {
    return settings.isSet(Setting.YES_RATE)
        ? new SelectionCriterion.YesRate(
            settings.plain().model(), belief, settings.get(Setting.YES_RATE))
        : new SelectionCriterion.Information(settings.plain().model(), theta);
  }
}
