package io.fitq.items;

import io.fitq.model.News;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The service's stages of items and tags in one process, for the commands: news takes effect at
 * once. It is not safe to share between threads.
 */
public final class LocalItems {
  private final LiveItems items;
  private final int limit;
  private final Map<String, ItemTally> tallies = new HashMap<>();
  private long turnedAway;

  /** Learns into these items; of those that are not listed, only while it has under the limit. */
  public LocalItems(LiveItems items, int limit) {
    this.items = items;
    this.limit = limit;
  }

  public LiveItems items() {
    return items;
  }

  public void apply(List<? extends News> news) {
    for (News each : news) {
      if (each instanceof ItemNews forItem) {
        apply(forItem);
      } else if (each instanceof TagNews forTags) {
        items.shared().set(forTags.group(), forTags.applied(items.shared().group(forTags.group())));
      }
    }
  }

  /** Returns how many responses were to items past the limit. */
  public long turnedAway() {
    return turnedAway;
  }

  private void apply(ItemNews news) {
    String id = news.itemId();
    if (news instanceof ItemNews.Counted answer
        && !answer.listed()
        && tallies.size() >= limit
        && !tallies.containsKey(id)) {
      turnedAway++;
      return;
    }
    ItemTally after =
        tallies.compute(id, (key, before) -> ItemTally.step(before, news, items.rules()));
    items.learn(id, after == null ? null : after.learnt());
  }
}
