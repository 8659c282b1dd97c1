package io.fitq.report;

import io.fitq.replay.ItemCensus;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Says what a log has taught about the items. */
final class CensusText {
  private static final int MOST_NAMED = 20;

  private CensusText() {}

  static List<String> lines(ItemCensus census) {
    List<String> lines = new ArrayList<>();
    lines.add(
        census.voted() > 0 && census.settled() == 0
            ? "items learnt: %s; ranked by votes: %s".formatted(census.learnt(), census.voted())
            : "items learnt: %s, of which settled (their numbers are known closely): %s"
                .formatted(census.learnt(), census.settled()));
    List<String> backwards = census.backwards();
    if (!backwards.isEmpty()) {
      lines.add(
          "items that run backwards, as higher users say yes less often: %s (%s%s)"
              .formatted(
                  backwards.size(),
                  backwards.stream()
                      .limit(MOST_NAMED)
                      .map(id -> "'" + Text.printable(id) + "'")
                      .collect(Collectors.joining(", ")),
                  backwards.size() > MOST_NAMED ? ", and more" : ""));
    }
    if (census.turnedAway() > 0) {
      lines.add(
          "responses that moved the user but not the item, as maxLearntItems was reached: "
              + census.turnedAway());
    }
    return lines;
  }
}
