package io.fitq.items;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The live items that the next query may name. The curves that it returns serve only to rank them;
 * {@link LiveItem#curveFor} gives the one to count a response by.
 */
public interface Choice extends ItemPool {
  /** Like {@link #best}, but among the items that {@linkplain LiveItem#isSettled are settled}. */
  List<CatalogItem> bestSettled(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed);

  /** Like {@link #best}, but among the items that {@linkplain LiveItem#isAnchor are anchors}. */
  List<CatalogItem> bestKnown(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed);

  /** Draws one of the allowed items that have had the fewest answers. A known item is never one. */
  @Nullable CatalogItem leastKnown(Predicate<CatalogItem> allowed, SplittableRandom lot);
}
