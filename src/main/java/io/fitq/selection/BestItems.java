package io.fitq.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The best items offered so far, best first. Of equal items the lower id wins. */
final class BestItems {
  private final SelectionCriterion merit;
  private final List<CatalogItem> items = new ArrayList<>();
  private final double[] merits;

  BestItems(SelectionCriterion merit, int capacity) {
    this.merit = merit;
    this.merits = new double[capacity];
  }

  SelectionCriterion merit() {
    return merit;
  }

  List<CatalogItem> items() {
    return items;
  }

  /** Says whether an item with at most this merit could still get on the list. */
  boolean admits(double bound) {
    return items.size() < merits.length || !(bound < merits[merits.length - 1]);
  }

  /** Lists the item if it is allowed. Returns false if it is not good enough for the list. */
  boolean offer(CatalogItem candidate, Predicate<CatalogItem> allowed) {
    double value = merit.of(candidate.item());
    int place = items.size();
    while (place > 0 && beats(value, candidate, place - 1)) {
      place--;
    }
    if (place == merits.length) {
      return false;
    }
    if (allowed.test(candidate)) {
      if (items.size() == merits.length) {
        items.remove(items.size() - 1);
      }
      System.arraycopy(merits, place, merits, place + 1, items.size() - place);
      merits[place] = value;
      items.add(place, candidate);
    }
    return true;
  }

  private boolean beats(double value, CatalogItem candidate, int place) {
    return value > merits[place]
        || (value == merits[place] && candidate.id().compareTo(items.get(place).id()) < 0);
  }
}
