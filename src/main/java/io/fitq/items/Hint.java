package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.Item;

/**
 * Tests an item's starting belief against its answers. A normal belief gives way too slowly if it
 * is plain wrong, so one that the answers refute is dropped for that of an unknown item.
 */
final class Hint {
  /** The log-odds that refute a hint. */
  private static final double REFUTING = 12;

  /** No answer counts as less likely than this, so that no single one refutes a hint. */
  private static final double LEAST_CHANCE = 1e-4;

  /**
   * Users who are unlike the prior move all items by up to about this much, in units of 1/slope.
   * Hints are there to resist that.
   */
  private static final double LEAST_SHIFT = 0.5;

  private static final double LEAST_SLOPE_RATIO = 1.5;

  /** By how many standard errors a fit must exceed either of those. */
  private static final double ERRORS = 3;

  private Hint() {}

  /** Returns a freshly fitted tally as it is, or else fitted without its hint. */
  static ItemTally tested(ItemTally hinted, ItemRules rules) {
    ItemBelief hint = hinted.start();
    ItemBelief blank = rules.start(null, null, null, null);
    if (hint.equals(blank)) {
      return hinted;
    }
    ItemTally plain =
        new ItemTally(
                blank,
                hinted.floor(),
                hinted.ceiling(),
                hinted.counts().remeasured(hint, blank),
                hinted.learnt().fitted(blank, /* runsBackwards= */ false))
            .fitted(rules);
    ItemBelief without = plain.learnt().belief();
    double shift = Math.abs(without.difficulty() - hint.difficulty());
    double ratio = Math.abs(Math.log(without.slope() / hint.slope()));
    boolean differs =
        without.slope() * shift - ERRORS * without.doubt() > LEAST_SHIFT
            || ratio - ERRORS * without.slopeError() / without.slope()
                > Math.log(LEAST_SLOPE_RATIO);
    try {
      return differs && surprise(hinted, plain, rules) - surprise(plain, plain, rules) > REFUTING
          ? plain
          : hinted;
    } catch (RuntimeException e) {
      // A user's own curve threw. There is no event to reject, so the hint stays.
      return hinted;
    }
  }

  /** Returns −ln of the posterior at a tally's fit, on the counts of {@code measure}. */
  private static double surprise(ItemTally tally, ItemTally measure, ItemRules rules) {
    ItemBelief fit = tally.learnt().belief();
    ItemBelief start = tally.start();
    double bySlope = fit.slope() / start.slope() - 1;
    double byDifficulty = start.slope() * (fit.difficulty() - start.difficulty());
    double sum =
        (bySlope * bySlope * ItemFit.precision(start.slopeError() / start.slope())
                + byDifficulty * byDifficulty * ItemFit.precision(start.doubt()))
            / 2;
    Item curve = new Item(fit.slope(), fit.difficulty(), tally.floor(), tally.ceiling());
    AnswerCounts counts = measure.counts();
    for (int cell = 0; cell < counts.size(); cell++) {
      Belief user = counts.user(cell, measure.start());
      double yes =
          Math.max(LEAST_CHANCE, Math.min(1 - LEAST_CHANCE, user.chance(rules.model(), curve)));
      sum -= counts.yeses(cell) * Math.log(yes);
      sum -= (counts.answers(cell) - counts.yeses(cell)) * Math.log(1 - yes);
    }
    return sum;
  }
}
