package io.fitq.selection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a catalog item: by content group first, then by merit, then by lot.
 *
 * @param chooseAmong how many of the best items go into the draw
 * @param contentShares the share of responses that each group should get, in any unit
 */
public record ItemPicker(boolean allowRepeats, int chooseAmong, Map<String, Double> contentShares) {

  /** Returns the item to ask, or null if none is left. The seed decides the draw. */
  public @Nullable CatalogItem pick(
      ItemPool pool, SelectionCriterion merit, UsedItems used, Set<String> excluded, long seed) {
    // Where repeats are allowed, a skip must still move on.
    Predicate<String> barred = (allowRepeats ? used.latestSkips() : used).has();
    List<CatalogItem> best = best(pool, merit, used.inOrder(), barred.or(excluded::contains));
    if (best.isEmpty() && allowRepeats) {
      best = best(pool, merit, used.inOrder(), excluded::contains);
    }
    return best.isEmpty() ? null : best.get(new SplittableRandom(seed).nextInt(best.size()));
  }

  private List<CatalogItem> best(
      ItemPool pool, SelectionCriterion merit, List<UsedItem> used, Predicate<String> barred) {
    List<@Nullable String> groups = new ArrayList<>(groupsByNeed(used));
    // Items outside the listed groups come last, before the catalog counts as exhausted.
    groups.add(null);
    for (String group : groups) {
      List<CatalogItem> best =
          pool.best(merit, chooseAmong, group, item -> !barred.test(item.id()));
      if (!best.isEmpty()) {
        return best;
      }
    }
    return List.of();
  }

  /** Orders the groups by how far they would fall behind their shares if not asked now. */
  private List<String> groupsByNeed(List<UsedItem> used) {
    if (contentShares.isEmpty()) {
      return List.of();
    }
    double total = contentShares.values().stream().mapToDouble(Double::doubleValue).sum();
    long responses = used.stream().filter(UsedItem::counted).count();
    Map<String, Double> surplus = new HashMap<>();
    contentShares.forEach(
        (group, share) -> surplus.put(group, -share / total * (double) (responses + 1)));
    for (UsedItem item : used) {
      if (item.counted() && item.group() != null) {
        surplus.computeIfPresent(item.group(), (group, count) -> count + 1);
      }
    }
    return surplus.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .thenComparing(Map.Entry.comparingByKey(Comparator.naturalOrder())))
        .map(Map.Entry::getKey)
        .toList();
  }
}
