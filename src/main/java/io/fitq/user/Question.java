package io.fitq.user;

import io.fitq.items.LiveItem;
import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.model.Loadings;
import io.fitq.model.Weights;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A question with the parameters that it had when it was asked. A plain difficulty has no id.
 *
 * @param unsettled whether it was a learnt item, that could not be evidence
 * @param versus the second item of a pair, in which a yes prefers the first
 * @param loadings how tastes bear on it. They are not stored, but looked up for each answer
 * @param explores whether it was picked to learn about the item, and not as the best for the user
 */
public record Question(
    Item item,
    @Nullable String itemId,
    @Nullable String group,
    boolean unsettled,
    @Nullable Question versus,
    Loadings loadings,
    boolean explores) {
  public Question(Item item, @Nullable String itemId, @Nullable String group, boolean unsettled) {
    this(item, itemId, group, unsettled, null, Loadings.NONE, /* explores= */ false);
  }

  public Question(Item item, @Nullable String itemId, @Nullable String group) {
    this(item, itemId, group, /* unsettled= */ false);
  }

  /** Returns the pair of this item and another. */
  public Question against(Question second) {
    return new Question(item, itemId, group, unsettled, second, loadings, explores);
  }

  public Question with(Loadings other) {
    return new Question(item, itemId, group, unsettled, versus, other, explores);
  }

  /** Returns it with an event's tags, unless the catalog describes it. */
  public Question tagged(Description tags) {
    return tags.isEmpty() || loadings.named().size() > 0
        ? this
        : with(new Loadings(Weights.ofTags(tags.tags()), loadings.hidden(), loadings.slope()));
  }

  public Question exploring() {
    return new Question(item, itemId, group, unsettled, versus, loadings, /* explores= */ true);
  }

  /** Returns it as a session keeps it. */
  public Question withoutLoadings() {
    return loadings.isEmpty() && versus == null
        ? this
        : new Question(
            item,
            itemId,
            group,
            unsettled,
            versus == null ? null : versus.withoutLoadings(),
            Loadings.NONE,
            explores);
  }

  Question withItem(Item other) {
    return new Question(other, itemId, group, unsettled, versus, loadings, explores);
  }

  /** Returns what shows that it is asked again: its item's id, or a name for the unordered pair. */
  public @Nullable String key() {
    String second = versusId();
    return itemId == null || second == null ? itemId : Pair.key(itemId, second);
  }

  public @Nullable String versusId() {
    return versus == null ? null : versus.itemId;
  }

  public static Question plain(Settings trait, double difficulty) {
    return new Question(trait.plain().item(difficulty), null, null);
  }

  /** Returns an item of which only the curve is known. */
  public static Question unnamed(Item item) {
    return new Question(item, "", null);
  }

  /** Returns a learnt item as a user of this belief meets it. */
  public static Question of(LiveItem live, Belief user) {
    return new Question(
        live.curveFor(user),
        live.id(),
        live.group(),
        !live.isSettled(),
        null,
        live.loadings(),
        /* explores= */ false);
  }

  /** Returns an item of a catalog, or null if it has none of this id. */
  public static @Nullable Question of(Catalog catalog, String itemId) {
    CatalogItem entry = catalog.get(itemId);
    return entry == null
        ? null
        : new Question(
            entry.item(),
            entry.id(),
            entry.group(),
            /* unsettled= */ false,
            null,
            catalog.loadings(entry),
            /* explores= */ false);
  }
}
