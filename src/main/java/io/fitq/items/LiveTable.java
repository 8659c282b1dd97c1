package io.fitq.items;

import io.fitq.model.Item;
import io.fitq.selection.ItemTable;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an {@link ItemTable} of live items. It is built by the first ranking and mended by later
 * ones, so learning only notes what has changed, and a trait that is never ranked pays nothing.
 */
final class LiveTable {
  private final LiveItems items;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Set<String> changed = ConcurrentHashMap.newKeySet();
  private volatile boolean following;
  private @Nullable ItemTable table;

  LiveTable(LiveItems items) {
    this.items = items;
  }

  void changed(String id) {
    // If nobody has ranked for long, building anew is no dearer than mending.
    if (following && changed.add(id) && changed.size() > items.size() + 1024) {
      allChanged();
    }
  }

  void allChanged() {
    following = false;
    changed.clear();
  }

  List<String> likeliest(ItemTable.Seeker user, int count, Predicate<String> allowed) {
    if (!following || !changed.isEmpty()) {
      mend();
    }
    lock.readLock().lock();
    try {
      return table == null ? List.of() : table.likeliest(user, count, allowed);
    } finally {
      lock.readLock().unlock();
    }
  }

  private void mend() {
    lock.writeLock().lock();
    try {
      ItemTable mended = table;
      if (!following || mended == null || mended.isCluttered()) {
        // First, so that what changes during the build is noted.
        following = true;
        ItemTable fresh = new ItemTable(items.rules().tastes(), items.rules().centre());
        items.all().forEach(item -> put(fresh, item));
        mended = fresh;
      }
      for (String id : List.copyOf(changed)) {
        changed.remove(id);
        put(mended, items.find(id));
      }
      table = mended;
    } finally {
      lock.writeLock().unlock();
    }
  }

  private static void put(ItemTable table, LiveItem item) {
    if (item.row() == null && item.learnt() == null) {
      table.remove(item.id());
      return;
    }
    ItemBelief belief = item.belief();
    boolean isNew = item.learnt() == null && !item.isPlaced();
    double difficulty = isNew ? item.rules().centre() : belief.difficulty();
    Item curve = new Item(belief.slope(), difficulty, item.floor(), item.ceiling());
    table.put(item.id(), curve, belief.doubt(), item.loadings(), isNew);
  }
}
