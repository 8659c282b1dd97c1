package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Setting;
import io.fitq.simulation.ColdStart;
import io.fitq.simulation.ColdStart.Stage;
import io.fitq.simulation.ItemErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code simulate --learn-items} prints. */
public record ColdStartReport(ColdStart simulation) {
  public void fill(Report report, List<Stage> stages) {
    int items = simulation.truth().items().size();
    report.json().put("items", items).put("runs", stages.get(stages.size() - 1).users());
    ArrayNode array = report.json().putArray("stages");
    stages.forEach(stage -> put(array.addObject(), stage));
    report.say(
        "%s, %s items learnt from nothing, theta %s"
            .formatted(
                decision() == null
                    ? Text.describe(simulation.settings(), Setting.RULE, Setting.MODEL)
                    : Text.describe(
                        simulation.settings(),
                        Setting.RULE,
                        Setting.MODEL,
                        Setting.EPSILON,
                        Setting.DELTA),
                items,
                simulation.abilities() == null ? "from the prior" : simulation.abilities()));
    report.say("The items after so many users. RMSE is the root mean square error.");
    report.table(
        List.of(
            "users",
            "responses",
            "difficulty RMSE",
            "bias",
            "regression",
            "error / SE",
            "slope correlation",
            "settled"),
        stages.stream().map(ColdStartReport::itemRow).toList());
    users(report, stages);
  }

  /** Adds the errors to a JSON object, with null for what is undefined. */
  public static void put(ObjectNode json, ItemErrors errors) {
    json.put("difficultyRmse", finite(errors.rmse()))
        .put("difficultyBias", finite(errors.bias()))
        .put("regression", finite(errors.regression()))
        .put("errorRatio", finite(errors.errorRatio()))
        .put("slopeCorrelation", finite(errors.slopeCorrelation()));
  }

  /** Prints three decimals, or "none". */
  public static String decimals(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : "none";
  }

  private void put(ObjectNode json, Stage stage) {
    put(json.put("users", stage.users()).put("responses", stage.responses()), stage.items());
    json.put("settledShare", stage.settled())
        .put("userRmse", stage.userRmse())
        .put("meanQuestions", stage.questions());
    if (decision() != null) {
      Report.put(json, decision() + "Rate", stage.decided());
      Report.put(json, "failureRate", stage.wrong());
    }
  }

  private static List<String> itemRow(Stage stage) {
    return List.of(
        Integer.toString(stage.users()),
        Long.toString(stage.responses()),
        decimals(stage.items().rmse()),
        decimals(stage.items().bias()),
        decimals(stage.items().regression()),
        decimals(stage.items().errorRatio()),
        decimals(stage.items().slopeCorrelation()),
        decimals(stage.settled()));
  }

  private void users(Report report, List<Stage> stages) {
    String decision = decision();
    List<String> header = new ArrayList<>(List.of("users", "mean questions", "profile RMSE"));
    if (decision != null) {
      header.addAll(List.of(decision, "wrongly " + decision));
    }
    List<List<String>> rows = new ArrayList<>();
    int before = 0;
    for (Stage stage : stages) {
      rows.add(
          List.of(
                  (before + 1) + " to " + stage.users(),
                  String.format(Locale.ROOT, "%.1f", stage.questions()),
                  decimals(stage.userRmse()),
                  Report.rate(stage.decided()),
                  Report.rate(stage.wrong()))
              .subList(0, header.size()));
      before = stage.users();
    }
    report.say(
        "The users, in the order in which they came."
            + (decision == null ? "" : " Each share is of all of them, ± its standard error."));
    report.table(header, rows);
  }

  /** Returns what the rule promises to decide, or null if it promises nothing. */
  private @Nullable String decision() {
    return switch (simulation.settings().promise()) {
      case CERTIFICATE -> "certified";
      case CLASSIFICATION -> "classified";
      case APPROXIMATION, NONE -> null;
    };
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
