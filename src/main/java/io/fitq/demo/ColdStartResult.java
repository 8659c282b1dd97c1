package io.fitq.demo;

import static io.fitq.report.ColdStartReport.decimals;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.report.ColdStartReport;
import io.fitq.report.Report;
import io.fitq.session.Pick;
import io.fitq.simulation.ItemErrors;
import java.util.ArrayList;
import java.util.List;

/**
 * How the errors of items and users went while a {@link ColdStartCrowd} answered, and how good the
 * picks then were.
 *
 * @param examples two users of opposite tastes
 * @param liked the mean true chance of a yes to every user's own picks
 * @param likedIfAlike the same for picks by a stranger's ranking
 */
public record ColdStartResult(
    int users, List<Stage> stages, List<Served> examples, double liked, double likedIfAlike) {
  /** A pick, with the truth about it. */
  public record Offer(Pick pick, List<String> tags, double trueChance) {}

  /** A user, the tags that they really like best, and their picks. */
  public record Served(String userId, List<String> favourites, List<Offer> offers) {}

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
        Each event offered %s of %s items as candidates, by id alone, and the service chose one.
        Each response gave the item's tags.\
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
                        percent(stage.settled()),
                        decimals(stage.userRmse())))
            .toList());
    report.say(
        """
        An error is the root mean square distance from the truth: of the difficulties in the topic
        item-estimates, and of the estimates in the users' latest queries. A settled item's
        numbers are known closely.\
        """);
    ArrayNode shown =
        report.json().put("liked", liked).put("likedIfAlike", likedIfAlike).putArray("examples");
    examples.forEach(user -> show(report, shown.addObject(), user));
    report.say(
        "Over all users, the true chance of a yes to their %s picks is %s. With one ranking for everybody it is %s."
            .formatted(ColdStartCrowd.PICKS, percent(liked), percent(likedIfAlike)));
    return report;
  }

  private static void show(Report report, ObjectNode json, Served user) {
    ArrayNode picks =
        json.put("userId", user.userId())
            .putPOJO("favourites", user.favourites())
            .putArray("picks");
    List<List<String>> rows = new ArrayList<>();
    for (Offer offer : user.offers()) {
      Pick pick = offer.pick();
      List<String> because = pick.because().stream().map(Pick.Reason::tag).toList();
      picks
          .addObject()
          .put("itemId", pick.itemId())
          .putPOJO("tags", offer.tags())
          .putPOJO("because", because)
          .put("probability", pick.probability())
          .put("trueChance", offer.trueChance());
      rows.add(
          List.of(
              pick.itemId(),
              String.join(", ", offer.tags()),
              String.join(", ", because),
              percent(pick.probability()),
              percent(offer.trueChance())));
    }
    report.say(
        "%s likes %s best, which the service was never told. Its picks among the items that they have not seen:"
            .formatted(user.userId(), String.join(" and ", user.favourites())));
    report.table(List.of("item", "tags", "because of", "predicted", "true chance"), rows);
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }
}
