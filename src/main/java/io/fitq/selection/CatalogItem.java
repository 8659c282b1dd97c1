package io.fitq.selection;

import io.fitq.model.Description;
import io.fitq.model.Item;
import org.jspecify.annotations.Nullable;

/**
 * An item that a backend can show.
 *
 * @param id the name by which queries and responses refer to it
 * @param item its curve
 * @param group the content group to which it belongs, if any
 * @param description its tags and features
 */
public record CatalogItem(String id, Item item, @Nullable String group, Description description) {
  /** Makes an item with no tags or features. */
  public CatalogItem(String id, Item item, @Nullable String group) {
    this(id, item, group, Description.NONE);
  }
}
