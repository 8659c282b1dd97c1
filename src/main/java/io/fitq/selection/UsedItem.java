package io.fitq.selection;

import org.jspecify.annotations.Nullable;

/**
 * A catalog item that a session has asked.
 *
 * @param counted whether it got a response, as opposed to a skip that was ignored
 * @param unsettled whether that response was no evidence, since too little was known of the item
 * @param clue null unless the item is being learnt, and the user was new when they answered it
 */
public record UsedItem(
    String id, @Nullable String group, boolean counted, boolean unsettled, @Nullable Clue clue) {
  public UsedItem(String id, @Nullable String group, boolean counted) {
    this(id, group, counted, false, null);
  }
}
