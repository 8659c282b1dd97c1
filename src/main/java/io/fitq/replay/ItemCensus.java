package io.fitq.replay;

import io.fitq.items.LiveItem;
import io.fitq.items.LocalItems;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a log has taught about a trait's items.
 *
 * @param learnt how many items had a response, the known ones aside
 * @param settled how many of those are known well enough to be evidence for a certificate
 * @param voted how many items have been in a pair
 * @param backwards the ids, in order, of the items to which higher users say yes less often
 * @param turnedAway how many responses taught their item nothing, because of maxLearntItems
 */
public record ItemCensus(
    long learnt, long settled, long voted, List<String> backwards, long turnedAway) {
  public static ItemCensus of(LocalItems stage) {
    return new ItemCensus(
        learnt(stage).count(),
        learnt(stage).filter(LiveItem::isSettled).count(),
        stage.items().all().filter(item -> item.voted() != null).count(),
        stage.items().all().filter(LiveItem::runsBackwards).map(LiveItem::id).sorted().toList(),
        stage.turnedAway());
  }

  private static Stream<LiveItem> learnt(LocalItems stage) {
    return stage.items().all().filter(item -> !item.isKnown() && item.answers() > 0);
  }
}
