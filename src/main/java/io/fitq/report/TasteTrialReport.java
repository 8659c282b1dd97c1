package io.fitq.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.simulation.Measured;
import io.fitq.simulation.TasteTrial;
import io.fitq.simulation.TasteTrial.Learner;
import io.fitq.simulation.TasteTrial.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What {@code simulate --tastes} prints. */
public record TasteTrialReport(TasteTrial trial) {
  public void fill(Report report, List<Stage> stages) {
    int items = trial.truth().items().size();
    ArrayNode array =
        report
            .json()
            .put("items", items)
            .put("runs", stages.get(stages.size() - 1).users())
            .put("trueTastes", trial.truth().hidden())
            .putArray("stages");
    List<List<String>> rows = new ArrayList<>();
    int before = 0;
    for (Stage stage : stages) {
      ObjectNode json = array.addObject().put("users", stage.users());
      List<String> row = new ArrayList<>(List.of((before + 1) + " to " + stage.users()));
      stage.liked().forEach((learner, liked) -> row.add(put(json, key(learner), liked)));
      row.add(put(json, "best", stage.best()));
      rows.add(row);
      before = stage.users();
    }
    report.say(
        """
        %s items with tags, learnt from nothing. Users have a taste for each tag, and %s hidden tastes.
        Each answers %s random items, and is then recommended %s others.\
        """
            .formatted(items, trial.truth().hidden(), trial.questions(), TasteTrial.PICKS));
    report.table(
        List.of(
            "users",
            "one number",
            "with tags",
            "with tags and tastes " + trial.settings().tastes(),
            "best possible"),
        rows);
    report.say(
        "A figure is the share of those items that the user would say yes to, ± its standard error.");
  }

  private static String put(ObjectNode json, String key, Measured share) {
    Report.put(json, key, share);
    return String.format(Locale.ROOT, "%.3f ± %.3f", share.value(), share.standardError());
  }

  private static String key(Learner learner) {
    return switch (learner) {
      case ONE_NUMBER -> "oneNumber";
      case TAGS -> "tags";
      case TASTES -> "tastes";
    };
  }
}
