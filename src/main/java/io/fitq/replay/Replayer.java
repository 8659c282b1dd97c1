package io.fitq.replay;

import io.fitq.calibration.Answers;
import io.fitq.calibration.LoggedResponse;
import io.fitq.inference.Fit;
import io.fitq.inference.Observation;
import io.fitq.inference.Stake;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Estimate;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Learner;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Runs adaptive sessions for people whose answers are already known. */
public final class Replayer {
  /**
   * One person's adaptive session beside their whole record.
   *
   * @param fullEstimate from every recorded answer; it may be infinite
   */
  record Run(Estimate adaptive, List<String> asked, int recorded, double fullEstimate) {}

  /** The full-length estimate is no bet, so it needs no stake. */
  private static final Stake NO_STAKE = Stake.of(0);

  private final Settings settings;

  /** Refuses a rule that must draw its own questions, or whose sessions never end. */
  public Replayer(Settings settings) {
    if (settings.isEndless()) {
      throw new InvalidSettingException(
          "replay counts the questions until a session ends, and under rule %s none does; choose"
                  .formatted(ValueType.lowerCase(settings.get(Setting.RULE)))
              + " another --rule, or judge the profiles with fitq evaluate");
    }
    // A recorded answer, counted twice, would pass for fresh evidence.
    this.settings =
        (settings.leavesRuleOpen() ? settings : settings.forRecordedAnswers())
            .toBuilder()
                .set(Setting.ALLOW_REPEATS, false)
                .set(Setting.LEARN_ITEMS, false)
                .set(Setting.CATALOG, true)
                .set(Setting.DRIFT_PER_DAY, 0.0)
                .build();
  }

  /**
   * Replays everybody.
   *
   * @param answers at most one by each person to each item, and none to an item outside the catalog
   * @param seed decides the draws of exposure control
   */
  public ReplayReport replay(
      Answers<String> answers, Catalog catalog, long seed, Runnable onPerson) {
    ReplayTotals totals = new ReplayTotals(settings, catalog);
    for (int person = 0; person < answers.people(); person++) {
      Map<CatalogItem, Boolean> recorded = new LinkedHashMap<>();
      for (int i = answers.start(person); i < answers.start(person + 1); i++) {
        String id = answers.questions().get(answers.question(i));
        recorded.put(Objects.requireNonNull(catalog.get(id)), answers.isYes(i));
      }
      totals.add(run(recorded, seed * answers.people() + person));
      onPerson.run();
    }
    return totals.report();
  }

  /** Says how the answers that {@link #replay} takes contradict the catalog, if they do. */
  public Optional<ModelFault> fault(Answers<String> answers, Catalog catalog) {
    RecordSample sample = new RecordSample();
    for (int person = 0; person < answers.people(); person++) {
      for (int i = answers.start(person); i < answers.start(person + 1); i++) {
        String id = answers.questions().get(answers.question(i));
        Item item = Objects.requireNonNull(catalog.get(id)).item();
        sample.add(person, id, new LoggedResponse(item, answers.isYes(i)));
      }
    }
    return ModelFault.of(settings, sample, /* guaranteed= */ true);
  }

  /** Offers the session only the items that the person answered. */
  private Run run(Map<CatalogItem, Boolean> answers, long seed) {
    Catalog answered = Catalog.of(answers.keySet());
    Learner learner = Learner.start(settings, answered, seed);
    List<String> asked = new ArrayList<>();
    while (learner.isOpen()) {
      String id = Objects.requireNonNull(learner.query().itemId());
      asked.add(id);
      learner.respond(Objects.requireNonNull(answers.get(answered.get(id))));
    }
    Fit full = Fit.empty(settings.get(Setting.MODEL), settings.get(Setting.INITIAL_ESTIMATE));
    for (Map.Entry<CatalogItem, Boolean> answer : answers.entrySet()) {
      full = full.plus(new Observation(answer.getKey().item(), answer.getValue(), NO_STAKE));
    }
    return new Run(learner.result(), asked, answers.size(), full.exact().estimate());
  }
}
