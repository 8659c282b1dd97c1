package io.fitq.state;

import io.fitq.inference.Outcome;
import io.fitq.session.Rule;
import io.fitq.session.Session;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Picks the oldest format version that can hold a value. A configuration that uses nothing new thus
 * stores what the first release did, and can go back to it.
 */
final class FormatVersion {
  static final int FIRST = 1;

  /** Adds profiles, learnt items, settings, rules, outcomes and responses that carry their lot. */
  static final int SECOND = 2;

  static final int NEWEST = SECOND;

  private static final Set<Rule> FIRST_RULES = EnumSet.range(Rule.CONFIDENCE, Rule.CLASSIFY);
  private static final Set<Outcome> FIRST_OUTCOMES =
      EnumSet.range(Outcome.CERTIFIED, Outcome.EXPIRED);

  private static final Set<String> FIRST_SETTINGS =
      Set.of(
          ("model slope range initialEstimate opening rule epsilon delta budget standardError cut"
                  + " maxQuestions afterEnd onSkip catalog allowRepeats chooseAmong contentShares"
                  + " idleTimeout resultRetention")
              .split(" ", -1));

  /** These are stored only if they are set, so their defaults can never change. */
  static final List<Setting<?>> LATER_SETTINGS =
      Setting.all().stream().filter(setting -> !FIRST_SETTINGS.contains(setting.key())).toList();

  private FormatVersion() {}

  static int of(Settings settings) {
    for (Setting<?> setting : LATER_SETTINGS) {
      if (settings.isSet(setting)) {
        return SECOND;
      }
    }
    return FIRST_RULES.contains(settings.get(Setting.RULE)) ? FIRST : SECOND;
  }

  static int of(Session session) {
    if (session instanceof Session.Ended ended) {
      return FIRST_RULES.contains(ended.estimate().rule())
              && FIRST_OUTCOMES.contains(ended.estimate().outcome())
          ? FIRST
          : SECOND;
    }
    return of(((Session.Open) session).header().traitSettings());
  }
}
