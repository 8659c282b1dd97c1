package io.fitq.items;

/**
 * What the responses have taught about an item.
 *
 * @param belief it leaves out the votes, whose meaning depends on the other items
 * @param answers how many responses it has had, votes included
 * @param backwards whether higher users clearly say yes less often than lower ones
 */
public record LearntItem(
    ItemBelief belief, long answers, boolean backwards, Votes votes, Appeal appeal) {
  /** An item that has been in no pair. */
  public LearntItem(ItemBelief belief, long answers, boolean backwards) {
    this(belief, answers, backwards, Votes.NONE, Appeal.NONE);
  }

  LearntItem fitted(ItemBelief fit, boolean runsBackwards) {
    return new LearntItem(fit, answers, runsBackwards, votes, appeal);
  }

  /** Returns it with one more answer, and with the votes as they then stand. */
  LearntItem counted(Votes now) {
    return new LearntItem(belief, answers + 1, backwards, now, appeal);
  }

  LearntItem with(Appeal other) {
    return new LearntItem(belief, answers, backwards, votes, other);
  }
}
