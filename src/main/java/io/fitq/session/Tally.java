package io.fitq.session;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.model.Belief;
import io.fitq.selection.UsedItem;
import org.jspecify.annotations.Nullable;

/**
 * All that a session has learnt.
 *
 * @param ruleMemory what the rule keeps from one response to the next
 */
public record Tally(
    Fit fit, Memory ruleMemory, double progress, int skips, AppendLog<UsedItem> usedItems) {

  /** Returns the tally before any response, which starts from the profile if there is one. */
  static Tally empty(SessionHeader header, @Nullable Belief profile) {
    Settings settings = header.settings();
    double start =
        profile == null || header.overrides().initialEstimate() != null
            ? settings.get(Setting.INITIAL_ESTIMATE)
            : profile.mean();
    Fit fit = Fit.empty(settings.plain().model(), start);
    if (profile != null && settings.isEndless()) {
      fit = fit.estimating(profile.mean(), Math.sqrt(profile.variance()));
    }
    return new Tally(fit, settings.procedure().newMemory(start), 0, 0, AppendLog.empty());
  }

  /** Returns how many responses the session has counted. */
  public int responses() {
    return ruleMemory.responses(fit);
  }
}
