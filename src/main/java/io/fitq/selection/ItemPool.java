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
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed);

  /** Says whether an item is of a content group. Null stands for all of them. */
  static boolean inGroup(CatalogItem item, @Nullable String group) {
    return group == null || group.equals(item.group());
  }

  static ItemPool of(Catalog catalog) {
    return catalog::best;
  }

  /** Returns a pool that looks at each of these items every time. */
  static ItemPool of(List<CatalogItem> items) {
    return (merit, count, group, allowed) -> {
      BestItems best = new BestItems(merit, count);
      for (CatalogItem item : items) {
        if (inGroup(item, group)) {
          best.offer(item, allowed);
        }
      }
      return best.items();
    };
  }
}
