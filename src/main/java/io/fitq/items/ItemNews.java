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

  /** News that counts as one of the item's answers, and so may be its first. */
  sealed interface Counted extends ItemNews {
    ItemBelief start();

    double floor();

    double ceiling();

    boolean listed();
  }

  /** One side of a vote between two items. The rest is as in an {@link Answer}. */
  record Vote(
      String itemId,
      String opponent,
      Votes.Result result,
      ItemBelief start,
      double floor,
      double ceiling,
      boolean listed)
      implements Counted {}

  /**
   * A response. It carries all that the catalog says of the item, since the receiver may have seen
   * an older catalog.
   *
   * @param user the belief about the user just before the response
   * @param start what to start from, if this is the item's first response
   * @param listed whether the catalog lists the item, so that no limit applies to it
   */
  record Answer(
      String itemId,
      boolean yes,
      Belief user,
      ItemBelief start,
      double floor,
      double ceiling,
      boolean listed,
      Encounter met)
      implements Counted {
    public Answer(
        String itemId,
        boolean yes,
        Belief user,
        ItemBelief start,
        double floor,
        double ceiling,
        boolean listed) {
      this(itemId, yes, user, start, floor, ceiling, listed, Encounter.NONE);
    }
  }

  /**
   * A user has skipped the query that named a listed or learnt item. The rest is as in an answer.
   */
  record Skip(String itemId, ItemBelief start, double floor, double ceiling) implements ItemNews {}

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
