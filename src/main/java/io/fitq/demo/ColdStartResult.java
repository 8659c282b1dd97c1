package io.fitq.demo;

import static io.fitq.report.ColdStartReport.decimals;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.report.ColdStartReport;
import io.fitq.report.Report;
import io.fitq.simulation.ItemErrors;
import java.util.List;

/** How the errors of items and users went while a {@link ColdStartCrowd} answered. */
public record ColdStartResult(int users, List<Stage> stages) {
  /**
   * The errors after so many responses.
   *
   * @param settled the share of the items
   */
  public record Stage(long responses, ItemErrors items, double settled, double userRmse) {}

  public Report report(boolean json) {
    Report report = new Report(json);
    ArrayNode array =
        report.json().put("users", users).put("items", ColdStartCrowd.ITEMS).putArray("stages");
    for (Stage stage : stages) {
      ObjectNode object = array.addObject().put("responses", stage.responses());
      ColdStartReport.put(object, stage.items());
      object.put("settledShare", stage.settled()).put("userRmse", stage.userRmse());
    }
    report.say(
        """
        %s simulated users gave %s responses each over Kafka, to a service with no catalog.
        Each event offered %s of %s items as candidates, by id alone, and the service chose one.\
        """
            .formatted(
                users, ColdStartCrowd.RESPONSES, ColdStartCrowd.CANDIDATES, ColdStartCrowd.ITEMS));
    report.table(
        List.of("responses", "items' error", "items settled", "users' error"),
        stages.stream()
            .map(
                stage ->
                    List.of(
                        Long.toString(stage.responses()),
                        decimals(stage.items().rmse()),
                        Math.round(100 * stage.settled()) + "%",
                        decimals(stage.userRmse())))
            .toList());
    report.say(
        """
        An error is the root mean square distance from the truth: of the difficulties in the topic
        item-estimates, and of the estimates in the users' latest queries. A settled item is known
        well enough to count towards a certificate.\
        """);
    return report;
  }
}
