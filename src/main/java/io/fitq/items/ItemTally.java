package io.fitq.items;

import org.jspecify.annotations.Nullable;

/**
 * All that is kept of one learnt item, and the pure step that the service and the commands share.
 *
 * @param start the belief before its first response, or that of an unknown item once the answers
 *     have refuted it
 * @param learnt its latest fit, with the present count of answers
 */
public record ItemTally(
    ItemBelief start, double floor, double ceiling, AnswerCounts counts, LearntItem learnt) {
  /** Past this many the counts are halved, so that an item can change and a bad start fades. */
  private static final int MOST_COUNTED = 4096;

  /** A sixteenth more answers move a belief by about a quarter of its standard error. */
  private static final int FITS_PER_DOUBLING = 16;

  private static final int MOST_ANSWERS_BETWEEN_FITS = 256;

  /** Returns an item's tally after some news. Null stands for none, as after a deletion. */
  public static @Nullable ItemTally step(
      @Nullable ItemTally before, ItemNews news, ItemRules rules) {
    if (news instanceof ItemNews.Answer answer) {
      return orBlank(before, answer.start()).plus(answer, rules);
    }
    if (news instanceof ItemNews.Vote vote) {
      return orBlank(before, vote.start()).plus(vote, rules);
    }
    if (news instanceof ItemNews.Skip skip) {
      ItemTally was = orBlank(before, skip.start());
      return was.with(was.learnt.appeal().skipped());
    }
    if (before != null && news instanceof ItemNews.Met vote) {
      return before.with(before.learnt.appeal().plus(vote.itemId(), vote.met()));
    }
    return before != null && news instanceof ItemNews.SecondLook look ? before.revised(look) : null;
  }

  /** Says whether the latest answer brought a new fit, which is then worth publishing. */
  public boolean isFreshlyFitted() {
    long answers = learnt.answers();
    long between = Long.highestOneBit(answers) / FITS_PER_DOUBLING;
    return answers % Math.max(1, Math.min(MOST_ANSWERS_BETWEEN_FITS, between)) == 0;
  }

  private static ItemTally orBlank(@Nullable ItemTally tally, ItemNews.Start start) {
    if (tally != null) {
      return tally;
    }
    LearntItem unanswered = new LearntItem(start.belief(), 0, /* backwards= */ false);
    return new ItemTally(
        start.belief(), start.floor(), start.ceiling(), AnswerCounts.NONE, unanswered);
  }

  private ItemTally with(Appeal appeal) {
    return new ItemTally(start, floor, ceiling, counts, learnt.with(appeal));
  }

  private ItemTally plus(ItemNews.Answer answer, ItemRules rules) {
    AnswerCounts more = counts.plus(AnswerCounts.cellOf(answer.user(), start), answer.yes());
    ItemTally counted =
        new ItemTally(
            start,
            answer.start().floor(),
            answer.start().ceiling(),
            more.total() > MOST_COUNTED ? more.halved() : more,
            learnt
                .counted(learnt.votes())
                .with(learnt.appeal().plus(answer.itemId(), answer.met())));
    if (!counted.isFreshlyFitted()) {
      return counted;
    }
    long answers = counted.learnt.answers();
    return Long.bitCount(answers) == 1 || answers % MOST_ANSWERS_BETWEEN_FITS == 0
        ? Hint.tested(counted.fitted(rules), rules)
        : counted.fitted(rules);
  }

  private ItemTally plus(ItemNews.Vote vote, ItemRules rules) {
    Votes votes = learnt.votes().plus(vote.opponent(), vote.result(), rules.slope());
    ItemTally counted = new ItemTally(start, floor, ceiling, counts, learnt.counted(votes));
    // A vote may take the turn at which the other responses are fitted.
    return counts.size() > 0 && counted.isFreshlyFitted() ? counted.fitted(rules) : counted;
  }

  ItemTally fitted(ItemRules rules) {
    return new ItemTally(start, floor, ceiling, counts, ItemFit.of(this, rules));
  }

  private ItemTally revised(ItemNews.SecondLook look) {
    int from = AnswerCounts.cellOf(look.was(), start);
    int to = AnswerCounts.cellOf(look.now(), start);
    return new ItemTally(start, floor, ceiling, counts.moving(look.yes(), from, to), learnt);
  }
}
