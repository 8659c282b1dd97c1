package io.fitq.items;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ChangingItems;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The items that a catalog lists, indexed as they stand now. Threads may share it. */
final class Listing implements Choice {
  /** Bounds the search for a little-known item, where a content group has few or none. */
  private static final int MOST_TRIES = 256;

  private static final class Entry {
    private final CatalogItem ranked;
    private final ChangingItems index;
    private final @Nullable List<Entry> peers;
    private int place;

    Entry(CatalogItem ranked, ChangingItems index, @Nullable List<Entry> peers) {
      this.ranked = ranked;
      this.index = index;
      this.peers = peers;
    }
  }

  private final Map<String, Entry> entries = new HashMap<>();
  private final ChangingItems known = new ChangingItems();
  private final ChangingItems settled = new ChangingItems();
  private final ChangingItems unsettled = new ChangingItems();
  private final Map<Integer, List<Entry>> byFamiliarity = new TreeMap<>();

  synchronized void put(LiveItem item) {
    remove(item.id());
    List<Entry> peers =
        item.isKnown()
            ? null
            : byFamiliarity.computeIfAbsent(item.familiarity(), level -> new ArrayList<>());
    ChangingItems index = item.isAnchor() ? known : item.isSettled() ? settled : unsettled;
    Entry entry = new Entry(item.ranked(), index, peers);
    entry.index.add(entry.ranked);
    if (peers != null) {
      entry.place = peers.size();
      peers.add(entry);
    }
    entries.put(item.id(), entry);
  }

  synchronized void remove(String id) {
    Entry entry = entries.remove(id);
    if (entry == null) {
      return;
    }
    entry.index.remove(entry.ranked);
    if (entry.peers != null) {
      Entry last = entry.peers.remove(entry.peers.size() - 1);
      if (entry.place < entry.peers.size()) {
        entry.peers.set(entry.place, last);
        last.place = entry.place;
      }
    }
  }

  @Override
  public synchronized List<CatalogItem> best(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return together(List.of(known, settled, unsettled)).best(merit, count, group, allowed);
  }

  @Override
  public synchronized List<CatalogItem> bestSettled(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return together(List.of(known, settled)).best(merit, count, group, allowed);
  }

  @Override
  public synchronized List<CatalogItem> bestKnown(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    return known.best(merit, count, group, allowed);
  }

  private static ItemPool together(List<ChangingItems> indexes) {
    return (merit, count, group, allowed) -> {
      List<CatalogItem> found = new ArrayList<>();
      indexes.forEach(index -> found.addAll(index.best(merit, count, group, allowed)));
      return ItemPool.of(found).best(merit, count, null, item -> true);
    };
  }

  @Override
  public synchronized @Nullable CatalogItem leastKnown(
      Predicate<CatalogItem> allowed, SplittableRandom lot) {
    int tries = 0;
    for (List<Entry> peers : byFamiliarity.values()) {
      int first = peers.isEmpty() ? 0 : lot.nextInt(peers.size());
      for (int i = 0; i < peers.size() && tries++ < MOST_TRIES; i++) {
        CatalogItem item = peers.get((first + i) % peers.size()).ranked;
        if (allowed.test(item)) {
          return item;
        }
      }
    }
    return null;
  }
}
