package io.fitq.items;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How likely a user is to know an item, so that a question about it is not wasted. Until an item
 * has been asked, that goes by how many answered it unasked, beside the most popular item. Then it
 * goes by the share of its queries that were not skipped. Threads may share it.
 */
public final class Familiarity {
  /** The length of {@link #bestKnown}. */
  public static final int BEST_KNOWN = 256;

  /** How many queries an item's popularity is worth. */
  private static final double POPULARITY_WEIGHT = 4;

  private static final int ITEMS_PER_CHANGE = 8;

  private record Known(String id, double chance, long answers) {}

  private static final Comparator<Known> LEAST_FIRST =
      Comparator.comparingDouble(Known::chance)
          .thenComparingLong(Known::answers)
          .thenComparing(Known::id, Comparator.reverseOrder());

  private record Survey(List<String> ids, long mostUnasked) {}

  private final Map<String, LearntItem> learnt;
  private final AtomicLong changes = new AtomicLong();
  private volatile Survey survey = new Survey(List.of(), 0);

  Familiarity(Map<String, LearntItem> learnt) {
    this.learnt = learnt;
  }

  void changed() {
    changes.incrementAndGet();
  }

  /** Returns the learnt items that users most likely know, the likeliest first. */
  public List<String> bestKnown() {
    return survey().ids();
  }

  /** An item that the backend has offered for this user counts as popular. */
  public double chance(String id, boolean offered) {
    LearntItem item = learnt.get(id);
    long most = offered ? 0 : survey().mostUnasked();
    return item == null ? 1.0 / (1 + most) : chance(item, most);
  }

  /** A survey reads every item, so it waits until a good share of them could have changed. */
  private Survey survey() {
    long seen = changes.get();
    if (seen > learnt.size() / ITEMS_PER_CHANGE && changes.compareAndSet(seen, 0)) {
      long most = learnt.values().stream().mapToLong(Familiarity::unasked).max().orElse(0);
      PriorityQueue<Known> best = new PriorityQueue<>(LEAST_FIRST);
      learnt.forEach(
          (id, item) -> {
            Known known = new Known(id, chance(item, most), item.answers());
            if (best.size() < BEST_KNOWN || LEAST_FIRST.compare(known, best.element()) > 0) {
              best.add(known);
            }
            if (best.size() > BEST_KNOWN) {
              best.remove();
            }
          });
      survey =
          new Survey(best.stream().sorted(LEAST_FIRST.reversed()).map(Known::id).toList(), most);
    }
    return survey;
  }

  private static double chance(LearntItem item, long mostUnasked) {
    double popularity = Math.min(1, (1.0 + unasked(item)) / (1.0 + mostUnasked));
    Appeal appeal = item.appeal();
    return ((double) appeal.asked() + POPULARITY_WEIGHT * popularity)
        / ((double) appeal.asked() + (double) appeal.skips() + POPULARITY_WEIGHT);
  }

  private static long unasked(LearntItem item) {
    return Math.max(0, item.answers() - item.appeal().asked());
  }
}
