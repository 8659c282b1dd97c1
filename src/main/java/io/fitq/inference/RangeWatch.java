package io.fitq.inference;

import io.fitq.selection.Range;
import java.util.Arrays;

/**
 * A rule's memory, and beside it the evidence against both ends of the range. It ends the session
 * on the first response after which the any-time interval lies outside the range.
 *
 * @param aboveTop E₊ at the top of the range, under each of the interval's stakes
 * @param belowBottom E₋ at its bottom
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
public record RangeWatch(
    Memory rule, Range range, double delta, double[] aboveTop, double[] belowBottom)
    implements Memory {
  private static final int COPIES = AnytimeInterval.COPIES;

  public static RangeWatch start(Memory rule, Range range, double delta) {
    return new RangeWatch(rule, range, delta, new double[COPIES], new double[COPIES]);
  }

  /** Reads what {@link #numbers} stored, or throws {@link IllegalArgumentException}. */
  public static RangeWatch restore(Strategy rule, Range range, double delta, double[] numbers) {
    if (numbers.length < 2 * COPIES) {
      throw Strategy.foreignMemory();
    }
    return new RangeWatch(
        rule.restore(Arrays.copyOfRange(numbers, 2 * COPIES, numbers.length)),
        range,
        delta,
        Arrays.copyOf(numbers, COPIES),
        Arrays.copyOfRange(numbers, COPIES, 2 * COPIES));
  }

  @Override
  public Verdict plus(Fit before, Observation latest) {
    Verdict verdict = rule.plus(before, latest);
    Fit fit = verdict.fit();
    Stake[] stakes = AnytimeInterval.multiples(latest.stake());
    RangeWatch next =
        new RangeWatch(verdict.memory(), range, delta, aboveTop.clone(), belowBottom.clone());
    AnytimeInterval.add(next.aboveTop, fit.model(), latest, stakes, 1, range.highest());
    AnytimeInterval.add(next.belowBottom, fit.model(), latest, stakes, -1, range.lowest());
    double most =
        Math.max(
            AnytimeInterval.logMeanWealth(next.aboveTop),
            AnytimeInterval.logMeanWealth(next.belowBottom));
    return verdict.decision() == null && most >= Math.log(2 / delta)
        ? Verdict.stop(fit, next, Outcome.OUT_OF_RANGE, fit.exact().estimate())
        : new Verdict(fit, next, verdict.progress(), verdict.decision());
  }

  @Override
  public boolean isSwamped(Fit fit, SkipRoom room) {
    return rule.isSwamped(fit, room);
  }

  @Override
  public double[] numbers() {
    double[] own = rule.numbers();
    double[] numbers = Arrays.copyOf(aboveTop, 2 * COPIES + own.length);
    System.arraycopy(belowBottom, 0, numbers, COPIES, COPIES);
    System.arraycopy(own, 0, numbers, 2 * COPIES, own.length);
    return numbers;
  }
}
