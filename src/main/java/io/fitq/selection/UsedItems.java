package io.fitq.selection;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The items that a session has asked, oldest first.
 *
 * @param has tests an id. A long session passes the index that it keeps, so that no pick builds one
 */
public record UsedItems(List<UsedItem> inOrder, Predicate<String> has) {
  public static UsedItems of(List<UsedItem> inOrder) {
    return new UsedItems(
        inOrder, inOrder.stream().map(UsedItem::id).collect(Collectors.toSet())::contains);
  }

  /** Returns the skips that have come since the last response. */
  UsedItems latestSkips() {
    int first = inOrder.size();
    while (first > 0 && !inOrder.get(first - 1).counted()) {
      first--;
    }
    return of(inOrder.subList(first, inOrder.size()));
  }
}
