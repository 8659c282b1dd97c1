package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.News;

/** What is sent to an item. */
public sealed interface ItemNews extends News {
  String STAGE = "fitq-item-news";

  String itemId();

  @Override
  default String stage() {
    return STAGE;
  }

  @Override
  default String key() {
    return itemId();
  }

  /**
   * The curve that an item starts from, if this is its first news. It travels with the news, since
   * the receiver may have seen an older catalog.
   */
  record Start(ItemBelief belief, double floor, double ceiling) {}

  /** News that counts as one of the item's answers. */
  sealed interface Counted extends ItemNews {
    /** Says whether the catalog lists the item, so that no limit applies to it. */
    boolean listed();
  }

  /** One side of a vote between two items. */
  record Vote(String itemId, String opponent, Votes.Result result, Start start, boolean listed)
      implements Counted {}

  /**
   * A response.
   *
   * @param user the belief about the user just before it
   */
  record Answer(String itemId, boolean yes, Belief user, Start start, boolean listed, Encounter met)
      implements Counted {}

  /** A user has skipped the query that named a listed or learnt item. */
  record Skip(String itemId, Start start) implements ItemNews {}

  /** What a vote, which has been told already, says about the item's appeal. */
  record Met(String itemId, Encounter met) implements ItemNews {}

  /**
   * A better belief about the user behind an earlier response. It adds no response.
   *
   * @param was the belief that the {@link Answer} carried
   * @param now the belief from the user's other responses, earlier and later ones
   */
  record SecondLook(String itemId, boolean yes, Belief was, Belief now) implements ItemNews {}

  /** An operator's request to forget all that was learnt about the item. */
  record Deletion(String itemId) implements ItemNews {
    @Override
    public boolean deletes() {
      return true;
    }
  }
}
