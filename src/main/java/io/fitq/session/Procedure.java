package io.fitq.session;

import io.fitq.inference.Fit;
import io.fitq.inference.Memory;
import io.fitq.inference.RangeWatch;
import io.fitq.inference.SkipRoom;
import io.fitq.inference.Stake;
import io.fitq.inference.Strategy;

/** How sessions under a rule bet and give up, as it follows from the trait's settings. */
public final class Procedure {
  private final Settings trait;
  private final Stake plainStake;
  private final Strategy strategy;
  private final SkipRoom skipRoom;

  Procedure(Settings trait, Strategy strategy) {
    this.strategy = strategy;
    PlainQuestions plain = trait.plain();
    this.trait = trait;
    this.plainStake =
        Stake.best(plain.model(), plain.shape(), plain.bestDistance(), trait.get(Setting.EPSILON));
    this.skipRoom =
        new SkipRoom(trait.get(Setting.EPSILON) * strategy.usableMargin(), plain.information());
  }

  /** Returns the paper's λ*, the stake on every plain difficulty. */
  public Stake plainStake() {
    return plainStake;
  }

  public Strategy strategy() {
    return strategy;
  }

  public Memory newMemory(double initialEstimate) {
    Memory memory = strategy.start(initialEstimate);
    return watchesRange()
        ? RangeWatch.start(memory, trait.get(Setting.RANGE), trait.get(Setting.DELTA))
        : memory;
  }

  public Memory restoreMemory(double[] numbers) {
    return watchesRange()
        ? RangeWatch.restore(strategy, trait.get(Setting.RANGE), trait.get(Setting.DELTA), numbers)
        : strategy.restore(numbers);
  }

  /** Says whether skips enter the history, as evidence against both sides. */
  public boolean countsSkips() {
    return trait.get(Setting.ON_SKIP) == OnSkip.EITHER;
  }

  /** Returns the share of ε for which the next question's bets are made. */
  public double room(Fit before) {
    return skipRoom.forBets(before);
  }

  /** Says whether the skip that was counted last ends its session. */
  public boolean hasSkippedTooMuch(Fit fit, Memory memory, int skips) {
    if (trait.isSet(Setting.MAX_SKIPS)) {
      return skips >= trait.get(Setting.MAX_SKIPS) || isFull(fit);
    }
    if (!countsSkips()) {
      // A drawn question that is ignored is asked until it is answered.
      return trait.drawsItsQuestions() && skips >= trait.get(Setting.MAX_QUESTIONS);
    }
    return isFull(fit) || (trait.promise().isGuarantee() && memory.isSwamped(fit, skipRoom));
  }

  private static boolean isFull(Fit fit) {
    return fit.skips() >= Limits.RESPONSES_PER_SESSION;
  }

  /** A rule that draws its questions watches the range itself. */
  private boolean watchesRange() {
    return trait.get(Setting.ON_OUT_OF_RANGE) == OnOutOfRange.STOP && !trait.drawsItsQuestions();
  }
}
