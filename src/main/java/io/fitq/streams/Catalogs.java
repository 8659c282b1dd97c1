package io.fitq.streams;

import io.fitq.items.ItemRules;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.model.FeatureNames;
import io.fitq.model.NamedBeliefs;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.ItemLearning;
import io.fitq.wire.ItemKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each trait's items as the topics give them. The latest record of a key always wins, so compaction
 * changes nothing; the marker only decides when an import becomes visible. A trait that learns its
 * items needs no import: its catalog is whole, and empty, from the start.
 */
final class Catalogs {
  private static final Logger LOG = LoggerFactory.getLogger(Catalogs.class);
  private static final Catalog EMPTY = Catalog.of(List.of());

  private static final int ROWS_PER_EDIT_AHEAD = 16;

  private final Traits traits;
  private final Map<String, Integer> editsAhead = new HashMap<>();
  private final Set<String> moved = new HashSet<>();
  private final Map<String, Catalog> whole = new ConcurrentHashMap<>();
  private final Map<String, Map<String, ListedItem>> importing = new HashMap<>();
  private final Map<String, LiveItems> live = new ConcurrentHashMap<>();

  /** For the traits of which nothing is known, so that an event alone takes no memory. */
  private final IdentityHashMap<Settings, LiveItems> blank = new IdentityHashMap<>();

  Catalogs(Traits traits) {
    this.traits = traits;
    for (Settings settings : traits.byName().values()) {
      if (settings.learnsItems()) {
        blank.put(settings, new LiveItems(ItemLearning.rules(settings, EMPTY)));
      }
    }
  }

  /** Returns the trait's items that have a difficulty, or null until its first import is whole. */
  @Nullable Catalog find(String trait) {
    Catalog catalog = whole.get(trait);
    return catalog == null && learns(trait) ? EMPTY : catalog;
  }

  /** Returns the trait's items as they are being learnt, or null unless it learns them. */
  @Nullable LiveItems live(String trait) {
    return blank.isEmpty() ? null : live.getOrDefault(trait, blank.get(traits.find(trait)));
  }

  /** Any trait has some, since news may come from an instance with another configuration. */
  ItemRules rules(String trait) {
    LiveItems items = live(trait);
    return items != null ? items.rules() : rules(trait, whole.getOrDefault(trait, EMPTY));
  }

  boolean learns(String trait) {
    return live(trait) != null;
  }

  /**
   * Adds or replaces a row, or deletes it if {@code row} is null. If it takes effect at once, it
   * may throw {@link FeatureNames.TooMany}, and then changes nothing.
   */
  synchronized void edit(ItemKey key, @Nullable ListedItem row, boolean imported) {
    String trait = key.trait();
    Catalog current = find(trait);
    boolean drafting = current == null || imported || importing.containsKey(trait);
    LiveItems items = imported ? null : own(trait);
    if (items != null) {
      items.list(key.id(), row);
      followRows(trait, items);
    } else if (!drafting && current != null) {
      CatalogItem item = row == null ? null : row.taken();
      whole.put(trait, item == null ? current.without(key.id()) : current.with(item));
    }
    if (drafting) {
      draft(trait).compute(key.id(), (id, old) -> row);
    }
  }

  /** Here the catalog only places the scale, which a few edits hardly move, so it can lag. */
  private void followRows(String trait, LiveItems items) {
    if (editsAhead.merge(trait, 1, Integer::sum) > items.rowCount() / ROWS_PER_EDIT_AHEAD) {
      editsAhead.remove(trait);
      Catalog placed = ItemLearning.placed(items.rows());
      whole.put(trait, placed);
      ItemRules rules = rules(trait, placed);
      if (!rules.equals(items.rules())) {
        items.list(items.rows(), rules);
      }
    }
  }

  /**
   * Returns how many rows it leaves out, as they pass the limit of features. Only now can that be
   * told, since an import may rename every feature.
   */
  synchronized int endImport(String trait) {
    List<ListedItem> rows = new ArrayList<>();
    int refused = 0;
    FeatureNames names = new FeatureNames();
    for (ListedItem row : draft(trait).values()) {
      try {
        names.add(row.description());
        rows.add(row);
      } catch (FeatureNames.TooMany e) {
        refused++;
      }
    }
    Catalog placed = ItemLearning.placed(rows);
    relist(trait, rows, placed);
    whole.put(trait, placed);
    importing.remove(trait);
    return refused;
  }

  /** The marker was deleted: after compaction, a restart would see no catalog either. */
  synchronized void withdraw(String trait) {
    draft(trait);
    whole.remove(trait);
    relist(trait, List.of(), EMPTY);
  }

  /** Takes up what was learnt of an item, or forgets it. Returns what it replaces, if anything. */
  synchronized @Nullable LearntItem learn(ItemKey key, @Nullable LearntItem item) {
    LiveItems items = own(key.trait());
    if (items == null) {
      return null;
    }
    LearntItem before = items.learn(key.id(), item);
    Settings trait = traits.find(key.trait());
    if (trait != null && ItemLearning.hasMoved(trait, items) && moved.add(key.trait())) {
      LOG.warn(
          "The learnt items of trait {} have left the scale of its known items, so only those count"
              + " for a certificate; see \"Order matters\" in docs/items.md",
          key.trait());
    }
    if (items.isEmpty()) {
      live.remove(key.trait());
    }
    return before;
  }

  /** Takes up what was learnt of a group of tags. */
  synchronized void learnTags(String trait, int group, NamedBeliefs beliefs) {
    LiveItems items = own(trait);
    if (items != null) {
      items.shared().set(group, beliefs);
    }
  }

  private void relist(String trait, Collection<ListedItem> rows, Catalog placed) {
    LiveItems items = own(trait);
    if (items != null) {
      items.list(rows, rules(trait, placed));
    }
  }

  private @Nullable LiveItems own(String trait) {
    LiveItems seen = live(trait);
    return seen == null ? null : live.computeIfAbsent(trait, name -> new LiveItems(seen.rules()));
  }

  private ItemRules rules(String trait, Catalog placed) {
    return ItemLearning.rules(
        Objects.requireNonNullElse(traits.find(trait), Settings.defaults()), placed);
  }

  private Map<String, ListedItem> draft(String trait) {
    return importing.computeIfAbsent(
        trait,
        key -> {
          Map<String, ListedItem> rows = new LinkedHashMap<>();
          LiveItems items = live(trait);
          if (items != null) {
            items.rows().forEach(row -> rows.put(row.id(), row));
          } else {
            whole
                .getOrDefault(trait, EMPTY)
                .items()
                .forEach(item -> rows.put(item.id(), ListedItem.of(item)));
          }
          return rows;
        });
  }
}
