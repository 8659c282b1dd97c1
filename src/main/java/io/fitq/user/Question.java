package io.fitq.user;

import io.fitq.items.LiveItem;
import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A question with the parameters that it had when it was asked. A plain difficulty has no id.
 *
 * @param unsettled whether it was a learnt item, that could not be evidence
 * @param versus the second item of a pair, in which a yes prefers the first
 */
public record Question(
    Item item,
    @Nullable String itemId,
    @Nullable String group,
    boolean unsettled,
    @Nullable Question versus) {
  public Question(Item item, @Nullable String itemId, @Nullable String group, boolean unsettled) {
    this(item, itemId, group, unsettled, null);
  }

  public Question(Item item, @Nullable String itemId, @Nullable String group) {
    this(item, itemId, group, /* unsettled= */ false);
  }

  /** Returns the pair of this item and another. */
  public Question against(Question second) {
    return new Question(item, itemId, group, unsettled, second);
  }

  Question withItem(Item other) {
    return new Question(other, itemId, group, unsettled, versus);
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
    return new Question(live.curveFor(user), live.id(), live.group(), !live.isSettled());
  }

  public static @Nullable Question of(@Nullable CatalogItem entry) {
    return entry == null ? null : new Question(entry.item(), entry.id(), entry.group());
  }
}
