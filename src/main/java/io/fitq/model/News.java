package io.fitq.model;

/** What a user's response tells a second stage. It never names the user. */
public interface News {
  /** Returns the name of the stage that it is for. */
  String stage();

  /** Returns what it is about, within its trait: an item's id, say. */
  String key();

  /** Says whether it asks the stage to forget its key. */
  default boolean deletes() {
    return false;
  }
}
