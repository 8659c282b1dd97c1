package io.fitq.session;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import org.jspecify.annotations.Nullable;

/**
 * A question with the parameters that it had when it was asked. A plain difficulty has no id.
 *
 * @param unsettled whether it was a learnt item, that could not be evidence
 */
public record Question(
    Item item, @Nullable String itemId, @Nullable String group, boolean unsettled) {
  public Question(Item item, @Nullable String itemId, @Nullable String group) {
    this(item, itemId, group, /* unsettled= */ false);
  }

  static @Nullable Question of(@Nullable CatalogItem entry) {
    return entry == null ? null : new Question(entry.item(), entry.id(), entry.group());
  }
}
