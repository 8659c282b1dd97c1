package io.fitq.session;

import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.RangeWatch;
import io.fitq.inference.SkipRoom;
import io.fitq.inference.Stake;
import io.fitq.selection.FisherTracking;

/** How a trait's sessions ask, bet and give up, as it follows from the trait's settings. */
final class Procedure {
  private final Settings trait;
  private final Stake plainStake;
  private final FisherTracking tracking;
  private final SkipRoom skipRoom;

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
    this.skipRoom =
        new SkipRoom(
            trait.get(Setting.EPSILON) * trait.strategy().usableMargin(), plain.information());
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

  /** Says whether skips enter the history, as evidence against both sides. */
  boolean countsSkips() {
    return trait.get(Setting.ON_SKIP) == OnSkip.EITHER && !trait.isEndless();
  }

  /** Returns the share of ε for which the next question's bets are made. */
  double room(Fit before) {
    return skipRoom.forBets(before);
  }

  /** Says whether the skip that gave this tally ends its session. */
  boolean hasSkippedTooMuch(Tally tally) {
    if (trait.isSet(Setting.MAX_SKIPS)) {
      return tally.skips() >= trait.get(Setting.MAX_SKIPS) || isFull(tally);
    }
    if (!countsSkips()) {
      // A drawn question that is ignored is asked until it is answered.
      return trait.drawsItsQuestions() && tally.skips() >= trait.get(Setting.MAX_QUESTIONS);
    }
    return isFull(tally)
        || (trait.promise().isGuarantee() && tally.ruleMemory().isSwamped(tally.fit(), skipRoom));
  }

  private static boolean isFull(Tally tally) {
    return tally.fit().skips() >= Limits.RESPONSES_PER_SESSION;
  }

  /** A rule that draws its questions watches the range itself. */
  private boolean watchesRange() {
    return trait.get(Setting.ON_OUT_OF_RANGE) == OnOutOfRange.STOP && !trait.drawsItsQuestions();
  }
}
