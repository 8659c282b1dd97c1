package io.fitq.session;

import io.fitq.inference.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Says where settings that are allowed may not do what their author hopes. */
final class Advice {
  private Advice() {}

  static List<String> warnings(Settings trait) {
    List<String> warnings = new ArrayList<>();
    shortfall(trait).ifPresent(warnings::add);
    if (trait.get(Setting.ALLOW_REPEATS) && !trait.isEndless()) {
      warnings.add(
          "allowRepeats counts a repeated answer as new evidence; if users remember what they"
              + " answered, certificates and intervals are wrong far more often than delta");
    }
    if (trait.keepsProfiles()
        && trait.isSet(Setting.PRIOR_DEVIATION)
        && !new Prior(trait).hasCentre()) {
      warnings.add("priorDeviation narrows the prior only once initialEstimate gives its centre");
    }
    return warnings;
  }

  static Optional<String> shortfall(Settings trait) {
    if (trait.isEndless() || trait.isStudy()) {
      return Optional.empty();
    }
    PlainQuestions plain = trait.plain();
    double evidence =
        trait
            .procedure()
            .plainStake()
            .growth(plain.model(), plain.shape(), plain.bestDistance(), trait.get(Setting.EPSILON));
    double needed = trait.procedure().strategy().leastQuestions(plain.information(), evidence);
    if (trait.get(Setting.CATALOG) || needed <= trait.get(Setting.MAX_QUESTIONS)) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "maxQuestions is %d, but the target takes at least %.0f questions;"
                + " raise maxQuestions or loosen %s",
            trait.get(Setting.MAX_QUESTIONS),
            needed,
            trait.promise() == Promise.APPROXIMATION ? "standardError" : "epsilon or delta"));
  }
}
