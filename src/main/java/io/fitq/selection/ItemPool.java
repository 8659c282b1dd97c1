package io.fitq.selection;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Items to choose from. */
public interface ItemPool {
  /**
   * Returns up to {@code count} allowed items, the best first.
   *
   * @param group the content group to choose from, or null for all
   */
  List<CatalogItem> best(
      Merit merit, int count, @Nullable String group, Predicate<CatalogItem> allowed);

  static ItemPool of(Catalog catalog) {
    return catalog::best;
  }

  /** Returns a pool that looks at each of these items every time. */
  static ItemPool of(List<CatalogItem> items) {
    return (merit, count, group, allowed) -> {
      BestItems best = new BestItems(merit, count);
      for (CatalogItem item : items) {
        if (group == null || group.equals(item.group())) {
          best.offer(item, allowed);
        }
      }
      return best.items();
    };
  }
}
