package io.fitq.selection;

import org.jspecify.annotations.Nullable;

/**
 * A catalog item that a session has asked.
 *
 * @param clue null unless the item is being learnt, and the user was new when they answered it
 */
public record UsedItem(String id, @Nullable String group, Reply reply, @Nullable Clue clue) {
  /** What came of asking. */
  public enum Reply {
    /** A skip that was ignored. */
    SKIP,
    /** A response that is evidence. */
    EVIDENCE,
    /** A response that is no evidence, since too little was known of the item. */
    UNSETTLED
  }

  public UsedItem(String id, @Nullable String group, boolean counted) {
    this(id, group, counted ? Reply.EVIDENCE : Reply.SKIP, null);
  }

  /** Says whether it got a response, as opposed to a skip that was ignored. */
  public boolean counted() {
    return reply != Reply.SKIP;
  }

  public boolean unsettled() {
    return reply == Reply.UNSETTLED;
  }
}
