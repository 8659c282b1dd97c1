package io.fitq.report;

import static io.fitq.report.ColdStartReport.decimals;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.fitq.simulation.Contest;
import io.fitq.simulation.Contest.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What {@code simulate --ask pairs} prints. */
public final class ContestReport {
  private ContestReport() {}

  /** Takes the stages of each board, under fitq's choice of pairs and under a random one. */
  public static void fill(
      Report report, int items, List<List<Stage>> chosen, List<List<Stage>> random) {
    report.json().put("items", items).put("boards", chosen.size());
    report.say(
        "The mean of %s leaderboards of %s items, learnt from nothing. RMSE is the root mean square error of the scores."
            .formatted(chosen.size(), items));
    List<List<String>> rows = new ArrayList<>();
    List<Stage> ours = add(report, rows, "chosen", chosen);
    List<Stage> plain = add(report, rows, "random", random);
    report.table(
        List.of(
            "pairs",
            "votes",
            "RMSE",
            "RMSE of the top ten",
            "top ten found",
            "90% intervals cover"),
        rows);
    double share = Contest.shareToReach(plain.get(plain.size() - 1).squaredErrorAtTop(), ours);
    report.json().put("shareOfVotes", Double.isNaN(share) ? null : share);
    report.say(
        Double.isNaN(share)
            ? "Chosen pairs did not reach the last RMSE that random ones have in the top ten."
            : String.format(
                Locale.ROOT,
                "Chosen pairs reached the last RMSE that random ones have in the top ten from %.2f of the votes.",
                share));
  }

  private static List<Stage> add(
      Report report, List<List<String>> rows, String name, List<List<Stage>> boards) {
    List<Stage> means =
        IntStream.range(0, boards.get(0).size())
            .mapToObj(i -> Stage.mean(boards.stream().map(board -> board.get(i)).toList()))
            .toList();
    ArrayNode json = report.json().putArray(name);
    for (Stage stage : means) {
      double error = Math.sqrt(stage.squaredError());
      double atTop = Math.sqrt(stage.squaredErrorAtTop());
      json.addObject()
          .put("votes", stage.votes())
          .put("rmse", error)
          .put("topRmse", atTop)
          .put("topFound", stage.found())
          .put("coverage", stage.coverage());
      rows.add(
          List.of(
              name,
              Long.toString(Math.round(stage.votes())),
              decimals(error),
              decimals(atTop),
              decimals(stage.found()),
              decimals(stage.coverage())));
    }
    return means;
  }
}
