package io.fitq.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.inference.Outcome;
import io.fitq.inference.Promise;
import io.fitq.selection.Catalog;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.Scenario;
import io.fitq.simulation.Span;
import io.fitq.simulation.Summary;
import org.jspecify.annotations.Nullable;

/** A trait as the API shows it: its settings, and how long a session may be expected to take. */
final class TraitJson {
  private static final int[] TIMES_EPSILON = {1, 2, 4};

  /** These two bound the work of a request. */
  private static final int RUNS = 20;

  private static final int MOST_QUESTIONS = 1000;

  private TraitJson() {}

  /** One at a time, so that many open pages take no more than one core from the sessions. */
  static synchronized ObjectNode of(String trait, Settings configured, @Nullable Catalog catalog) {
    Settings settings = configured.inUseWith(catalog);
    ObjectNode json = Replies.object().put("trait", trait);
    settings.toText().forEach(json.putObject("settings")::put);
    ArrayNode lengths = json.putArray("lengths");
    if (settings.promise() != Promise.NONE && !settings.learnsItems() && !settings.isStudy()) {
      addLengths(lengths, settings, settings.get(Setting.CATALOG) ? catalog : null);
    }
    return json;
  }

  private static void addLengths(ArrayNode lengths, Settings settings, @Nullable Catalog catalog) {
    try {
      for (int times : TIMES_EPSILON) {
        double epsilon = times * settings.get(Setting.EPSILON);
        if (times == 1 || settings.promise().isGuarantee()) {
          Long questions = questions(settings, epsilon, catalog);
          lengths.addObject().put("epsilon", epsilon).put("questions", questions);
        }
      }
    } catch (InvalidSettingException | ArithmeticException e) {
      // The service would reject such a session, and one with a wider margin, so none is offered.
    }
  }

  /** Returns the mean for users who fit the settings, or null if many go on past the bound. */
  private static @Nullable Long questions(
      Settings settings, double epsilon, @Nullable Catalog catalog) {
    int allowed = settings.get(Setting.MAX_QUESTIONS);
    Settings bounded =
        settings.toBuilder()
            .set(Setting.EPSILON, epsilon)
            .set(Setting.MAX_QUESTIONS, Math.min(allowed, MOST_QUESTIONS))
            .build();
    Summary summary =
        Scenario.faithful(bounded, catalog, Span.middleOf(settings.get(Setting.RANGE), 0.75))
            .simulate(new MonteCarlo(/* seed= */ 1, /* threads= */ 1), RUNS);
    return allowed > MOST_QUESTIONS && summary.share(Outcome.MAX_QUESTIONS) > 0.25
        ? null
        : Math.round(summary.questions().value());
  }
}
