package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.items.LocalItems;
import io.fitq.replay.Accuracy;
import io.fitq.replay.Baselines;
import io.fitq.replay.Elo;
import io.fitq.replay.Evaluator;
import io.fitq.replay.Evaluator.LeftOut;
import io.fitq.replay.Evaluator.Trial;
import io.fitq.replay.ItemCensus;
import io.fitq.replay.Rankings;
import io.fitq.session.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@code fitq evaluate} prints. */
public final class EvaluationReport {
  /**
   * The settings whose values can be compared. No baseline has a use for them, so every combination
   * meets the same baselines.
   */
  public static final List<Setting<? extends Number>> COMPARABLE =
      List.of(
          Setting.TASTES,
          Setting.TASTE_DEVIATION,
          Setting.PRIOR_DEVIATION,
          Setting.DRIFT_PER_RESPONSE,
          Setting.DRIFT_PER_DAY,
          Setting.ITEM_DEVIATION);

  private static final String AHEAD = Rankings.AHEAD + " at a time";

  private EvaluationReport() {}

  public static Report of(Evaluator evaluator, Map<LeftOut, Long> leftOut, boolean json) {
    Report report = new Report(json);
    report
        .json()
        .put("responses", evaluator.responses())
        .put("users", evaluator.users())
        .put("timed", evaluator.isTimed());
    ObjectNode reasons = report.json().putObject("leftOut");
    leftOut.forEach((why, count) -> reasons.put(why.name(), count));
    report.say(
        "responses: %s, by users: %s. Each was predicted before it was learnt from.%s"
            .formatted(
                evaluator.responses(),
                evaluator.users(),
                evaluator.isTimed()
                    ? ""
                    : "\nThe log has no times, so driftPerDay has no effect. If a column holds them, add --column time=HEADING."));
    rankings(report, evaluator);
    put(report.json(), evaluator.best());
    predictors(report, evaluator);
    trials(report, evaluator);
    LocalItems stage = evaluator.best().stage();
    if (stage != null) {
      items(report, ItemCensus.of(stage));
    }
    calibration(report, evaluator.best().accuracy());
    return report;
  }

  private static void rankings(Report report, Evaluator evaluator) {
    Rankings.Auc auc = evaluator.withinUser(evaluator.best());
    Rankings.Auc ahead = evaluator.ahead(evaluator.best());
    put(report.json().putObject("aucWithinUser"), auc, evaluator.hasItems());
    put(report.json().putObject("aucAhead"), ahead, evaluator.hasItems());
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("each user's own", auc.profiles(), ahead.profiles()));
    if (evaluator.hasItems()) {
      rows.add(row("the same for everybody", auc.stranger(), ahead.stranger()));
      rows.add(row("by the item's running mean", auc.itemMean(), ahead.itemMean()));
    }
    report.table(List.of("ranking", "auc within a user", AHEAD), rows);
    report.say(
        ("That is how often a user's yes ranked above their no, as a mean over %s %s users who gave both.\n"
                + "The last column ranks %s responses by one profile, as a real ranking does; compare the rows by it.")
            .formatted(auc.sampled() ? "a random" : "the", auc.users(), Rankings.AHEAD));
  }

  private static void put(ObjectNode object, Rankings.Auc auc, boolean hasItems) {
    object.put("profiles", auc.profiles());
    if (hasItems) {
      object.put("sameForEverybody", auc.stranger()).put("itemMean", auc.itemMean());
    }
    object.put("users", auc.users()).put("sampled", auc.sampled());
  }

  private static List<String> row(String label, @Nullable Double auc, @Nullable Double ahead) {
    return List.of(label, decimals(auc), decimals(ahead));
  }

  private static void predictors(Report report, Evaluator evaluator) {
    Baselines simple = evaluator.baselines();
    Elo elo = simple.bestElo().elo();
    ObjectNode baselines = report.json().putObject("baselines");
    put(baselines.putObject("elo"), simple.bestElo().accuracy())
        .put("alpha", elo.alpha())
        .put("beta", elo.beta())
        .put("bestOf", simple.eloChoices());
    put(baselines.putObject("userMean"), simple.userMean());
    put(baselines.putObject("runningMean"), simple.runningMean());
    List<List<String>> rows = new ArrayList<>();
    rows.add(row(List.of("profiles"), evaluator.best().accuracy()));
    rows.add(row(List.of("Elo"), simple.bestElo().accuracy()));
    if (evaluator.hasItems()) {
      put(baselines.putObject("itemMean"), simple.itemMean());
      rows.add(row(List.of("the item's running mean"), simple.itemMean()));
    }
    rows.add(row(List.of("the user's running mean"), simple.userMean()));
    rows.add(row(List.of("the running mean"), simple.runningMean()));
    report.table(List.of("predictor", "logLoss", "pooled auc"), rows);
    int trials = evaluator.trials().size();
    report.say(
        "A lower logLoss is better. The pooled auc also rewards knowing who says yes easily.\nProfiles: %s%s.\nElo: a step of %s/(1 + %s*n)%s, the best of %s on this log."
            .formatted(
                comparable(evaluator.best()).stream()
                    .map(setting -> setting.key() + " " + value(evaluator.best(), setting))
                    .collect(Collectors.joining(", ")),
                trials == 1 ? "" : ", the best of " + trials + " on this log",
                Report.rounded(elo.alpha()),
                Report.rounded(elo.beta()),
                evaluator.learnsItems() ? " for users and items" : "",
                simple.eloChoices()));
  }

  private static void trials(Report report, Evaluator evaluator) {
    List<Trial> trials = evaluator.trials();
    ArrayNode compared = report.json().putArray("compared");
    List<List<String>> rows = new ArrayList<>();
    for (Trial trial : trials) {
      Double ahead = evaluator.ahead(trial).profiles();
      ObjectNode object = compared.addObject();
      put(object, trial);
      object.put("aucWithinUser", evaluator.withinUser(trial).profiles()).put("aucAhead", ahead);
      List<String> labels = new ArrayList<>();
      comparable(trial).forEach(setting -> labels.add(value(trial, setting)));
      labels.add(decimals(ahead));
      rows.add(row(labels, trial.accuracy()));
    }
    if (trials.size() > 1) {
      List<String> header = new ArrayList<>();
      comparable(trials.get(0)).forEach(setting -> header.add(setting.key()));
      header.addAll(List.of(AHEAD, "logLoss", "pooled auc"));
      report.table(header, rows);
    }
  }

  private static void items(Report report, ItemCensus census) {
    ObjectNode items =
        report
            .json()
            .putObject("items")
            .put("learnt", census.learnt())
            .put("settled", census.settled())
            .put("turnedAway", census.turnedAway());
    census.backwards().forEach(items.putArray("backwards")::add);
    report.say(String.join("\n", CensusText.lines(census)));
  }

  private static List<Setting<? extends Number>> comparable(Trial trial) {
    List<Setting<?>> onlyIfSet = List.of(Setting.TASTES, Setting.TASTE_DEVIATION);
    return COMPARABLE.stream()
        .filter(setting -> trial.settings().isSet(setting) || !onlyIfSet.contains(setting))
        .filter(setting -> trial.stage() != null || !setting.equals(Setting.ITEM_DEVIATION))
        .toList();
  }

  private static void calibration(Report report, Accuracy accuracy) {
    ArrayNode bands = report.json().putArray("calibration");
    List<List<String>> rows = new ArrayList<>();
    for (Accuracy.Band band : accuracy.calibration()) {
      bands
          .addObject()
          .put("from", band.from())
          .put("to", band.to())
          .put("responses", band.responses())
          .put("predicted", band.predicted())
          .put("observed", band.observed());
      rows.add(
          List.of(
              band.from() + " to " + band.to(),
              Long.toString(band.responses()),
              decimals(band.predicted()),
              decimals(band.observed())));
    }
    report.say(
        "Shares of yeses as the profiles predicted them and as observed. The two should agree.");
    report.table(List.of("chance of a yes", "responses", "predicted", "observed"), rows);
  }

  private static void put(ObjectNode object, Trial trial) {
    comparable(trial)
        .forEach(setting -> object.putPOJO(setting.key(), trial.settings().get(setting)));
    put(object, trial.accuracy());
  }

  private static ObjectNode put(ObjectNode object, Accuracy accuracy) {
    return object.put("logLoss", accuracy.logLoss()).put("auc", accuracy.auc());
  }

  private static List<String> row(List<String> labels, Accuracy accuracy) {
    List<String> cells = new ArrayList<>(labels);
    cells.add(decimals(accuracy.logLoss()));
    cells.add(decimals(accuracy.auc()));
    return cells;
  }

  private static String value(Trial trial, Setting<? extends Number> setting) {
    return Report.rounded(trial.settings().get(setting).doubleValue());
  }

  private static String decimals(@Nullable Double value) {
    return value == null ? "none" : String.format(Locale.ROOT, "%.4f", value);
  }
}
