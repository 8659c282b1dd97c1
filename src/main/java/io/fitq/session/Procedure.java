package io.fitq.session;

import io.fitq.inference.Memory;
import io.fitq.inference.RangeWatch;
import io.fitq.inference.Stake;
import io.fitq.selection.FisherTracking;

/** How a trait's sessions ask, bet and give up, as it follows from the trait's settings. */
final class Procedure {
  private final Settings trait;
  private final Stake plainStake;
  private final FisherTracking tracking;

  Procedure(Settings trait) {
    PlainQuestions plain = trait.plain();
    this.trait = trait;
    this.plainStake =
        Stake.best(plain.model(), plain.shape(), plain.bestDistance(), trait.get(Setting.EPSILON));
    this.tracking =
        new FisherTracking(
            trait.get(Setting.SLOPE),
            plain.model().bestOffset(plain.shape()),
            plain.levels(),
            trait.get(Setting.OPENING),
            trait.get(Setting.INITIAL_ESTIMATE));
  }

  /** Returns the paper's λ*, the stake on every plain difficulty. */
  Stake plainStake() {
    return plainStake;
  }

  FisherTracking tracking() {
    return tracking;
  }

  Memory newMemory(double initialEstimate) {
    Memory memory = trait.strategy().start(initialEstimate);
    return watchesRange()
        ? RangeWatch.start(memory, trait.get(Setting.RANGE), trait.get(Setting.DELTA))
        : memory;
  }

  Memory restoreMemory(double[] numbers) {
    return watchesRange()
        ? RangeWatch.restore(
            trait.strategy(), trait.get(Setting.RANGE), trait.get(Setting.DELTA), numbers)
        : trait.strategy().restore(numbers);
  }

  /** Returns the number of skips that ends a session. A drawn question is asked until answered. */
  int maxSkips() {
    return trait
        .find(Setting.MAX_SKIPS)
        .orElse(trait.drawsItsQuestions() ? trait.get(Setting.MAX_QUESTIONS) : Integer.MAX_VALUE);
  }

  boolean mayGiveUp() {
    return (trait.drawsItsQuestions() && trait.isSet(Setting.RULE))
        || watchesRange()
        || trait.isSet(Setting.MAX_SKIPS);
  }

  /** A rule that draws its questions watches the range itself. */
  private boolean watchesRange() {
    return trait.get(Setting.ON_OUT_OF_RANGE) == OnOutOfRange.STOP && !trait.drawsItsQuestions();
  }
}
