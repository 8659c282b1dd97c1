package io.fitq.selection;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.FeatureNames;
import io.fitq.model.FeatureScale;
import io.fitq.model.Loadings;
import io.fitq.model.ResponseModel;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable set of items, indexed for finding the most informative. Threads may share it. */
public final class Catalog {
  /** Edits lie beside the index until there are this many, so that one edit rebuilds nothing. */
  private static final int MAX_LOOSE_EDITS = 256;

  private final Map<String, CatalogItem> indexed;
  private final Map<Optional<String>, Optional<ItemTree>> treesByGroup;
  private final Map<String, Optional<CatalogItem>> edits;
  private final FeatureNames featureNames;
  private volatile @Nullable Spread spread;
  private volatile @Nullable List<String> ids;
  private volatile @Nullable FeatureScale features;
  private volatile @Nullable ItemTable table;

  private Catalog(
      Map<String, CatalogItem> indexed,
      Map<Optional<String>, Optional<ItemTree>> treesByGroup,
      Map<String, Optional<CatalogItem>> edits,
      FeatureNames featureNames) {
    this.indexed = indexed;
    this.treesByGroup = treesByGroup;
    this.edits = edits;
    this.featureNames = featureNames;
  }

  /**
   * Returns a catalog; throws {@link IllegalArgumentException} if two items share an id, or if the
   * items name more than {@link Description#MOST_FEATURES} features.
   */
  public static Catalog of(Collection<CatalogItem> items) {
    Map<String, CatalogItem> byId = new LinkedHashMap<>();
    FeatureNames names = new FeatureNames();
    for (CatalogItem item : items) {
      names.add(item.description());
      if (byId.put(item.id(), item) != null) {
        throw new IllegalArgumentException("two items have the id " + item.id());
      }
    }
    return new Catalog(byId, new ConcurrentHashMap<>(), Map.of(), names);
  }

  /** Returns this catalog with an item added or replaced. It has the same limit of features. */
  public Catalog with(CatalogItem item) {
    return edited(item.id(), Optional.of(item));
  }

  /** Returns this catalog without the item of this id. */
  public Catalog without(String id) {
    return edited(id, Optional.empty());
  }

  /** Returns the item of this id, or null. */
  public @Nullable CatalogItem get(String id) {
    Optional<CatalogItem> edit = edits.get(id);
    return edit == null ? indexed.get(id) : edit.orElse(null);
  }

  /** Returns a copy of all the items. */
  public List<CatalogItem> items() {
    return Stream.concat(
            indexed.values().stream().filter(item -> !edits.containsKey(item.id())),
            edits.values().stream().flatMap(Optional::stream))
        .toList();
  }

  /** Returns the ids of all the items. */
  public List<String> ids() {
    List<String> known = ids;
    if (known == null) {
      known = items().stream().map(CatalogItem::id).toList();
      ids = known;
    }
    return known;
  }

  /** Returns where the items lie, or null if there are none. */
  public @Nullable Spread spread() {
    Spread known = spread;
    if (known == null && !(indexed.isEmpty() && edits.isEmpty())) {
      List<CatalogItem> items = items();
      known = items.isEmpty() ? null : Spread.of(items);
      spread = known;
    }
    return known;
  }

  /** Returns the items as a table, which must not be changed. */
  public ItemTable table() {
    ItemTable built = table;
    if (built == null) {
      List<CatalogItem> all = items();
      built = new ItemTable(0, all.isEmpty() ? 0 : all.get(0).item().difficulty());
      for (CatalogItem item : all) {
        built.put(item.id(), item.item(), 0, loadings(item), /* isNew= */ false);
      }
      table = built;
    }
    return built;
  }

  /** Returns how a user's tastes bear on one of the items. */
  public Loadings loadings(CatalogItem item) {
    Description description = item.description();
    if (description.isEmpty()) {
      return Loadings.NONE;
    }
    FeatureScale scale = description.features().isEmpty() ? FeatureScale.NONE : features;
    if (scale == null) {
      scale = FeatureScale.of(items().stream().map(CatalogItem::description).toList());
      features = scale;
    }
    return Loadings.of(scale.weights(item.id(), description), Beliefs.NONE, item.item().slope());
  }

  /**
   * Returns up to {@code count} allowed items, the most informative at θ first.
   *
   * @param group the content group to choose from, or null for the whole catalog
   */
  public List<CatalogItem> mostInformative(
      ResponseModel model,
      double theta,
      int count,
      @Nullable String group,
      Predicate<CatalogItem> allowed) {
    return best(new SelectionCriterion.Information(model, theta), count, group, allowed);
  }

  List<CatalogItem> best(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    BestItems best = new BestItems(merit, count);
    for (Optional<CatalogItem> edit : edits.values()) {
      edit.filter(item -> ItemPool.inGroup(item, group))
          .ifPresent(item -> best.offer(item, allowed));
    }
    treesByGroup
        .computeIfAbsent(Optional.ofNullable(group), key -> tree(group))
        .ifPresent(
            tree -> tree.search(best, item -> !edits.containsKey(item.id()) && allowed.test(item)));
    return best.items();
  }

  private Optional<ItemTree> tree(@Nullable String group) {
    List<CatalogItem> members =
        indexed.values().stream().filter(item -> ItemPool.inGroup(item, group)).toList();
    return members.isEmpty() ? Optional.empty() : Optional.of(new ItemTree(members));
  }

  private Catalog edited(String id, Optional<CatalogItem> item) {
    FeatureNames names = featureNames.copy();
    names.replace(description(Optional.ofNullable(get(id))), description(item));
    Map<String, Optional<CatalogItem>> moreEdits = new HashMap<>(edits);
    moreEdits.put(id, item);
    Catalog edited = new Catalog(indexed, treesByGroup, moreEdits, names);
    // A few edits hardly move a large catalog, and measuring it takes a sort.
    if (indexed.size() > 16 * MAX_LOOSE_EDITS) {
      edited.spread = spread;
      edited.features = features;
    }
    return moreEdits.size() > MAX_LOOSE_EDITS ? of(edited.items()) : edited;
  }

  private static Description description(Optional<CatalogItem> item) {
    return item.map(CatalogItem::description).orElse(Description.NONE);
  }
}
