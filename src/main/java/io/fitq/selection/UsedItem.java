package io.fitq.selection;

import org.jspecify.annotations.Nullable;

/**
 * A catalog item that a session has asked, and whether its response was counted.
 *
 * @param clue null unless the item is being learnt, and the user was new when they answered it
 */
public record UsedItem(String id, @Nullable String group, boolean counted, @Nullable Clue clue) {
  public UsedItem(String id, @Nullable String group, boolean counted) {
    this(id, group, counted, null);
  }
}
