package io.fitq.items;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items that an event's candidates name, listed or not. It is searched without an index. */
record Shortlist(List<LiveItem> items) implements Choice {
  @Override
  public List<CatalogItem> best(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return pool(items.stream()).best(merit, count, group, allowed);
  }

  @Override
  public List<CatalogItem> bestSettled(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return pool(items.stream().filter(LiveItem::isSettled)).best(merit, count, group, allowed);
  }

  @Override
  public List<CatalogItem> bestKnown(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return pool(items.stream().filter(LiveItem::isAnchor)).best(merit, count, group, allowed);
  }

  @Override
  public @Nullable CatalogItem leastKnown(Predicate<CatalogItem> allowed, SplittableRandom lot) {
    List<CatalogItem> least = new ArrayList<>();
    int lowest = Integer.MAX_VALUE;
    for (LiveItem item : items) {
      if (!item.isKnown() && item.familiarity() <= lowest && allowed.test(item.ranked())) {
        if (item.familiarity() < lowest) {
          lowest = item.familiarity();
          least.clear();
        }
        least.add(item.ranked());
      }
    }
    return least.isEmpty() ? null : least.get(lot.nextInt(least.size()));
  }

  private static ItemPool pool(Stream<LiveItem> items) {
    return ItemPool.of(items.map(LiveItem::ranked).toList());
  }
}
