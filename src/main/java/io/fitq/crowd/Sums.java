package io.fitq.crowd;

import java.util.Arrays;

/**
 * What some questions add up to at each level. An open question counts as the answer that would
 * lose its bet, so its real answer can only raise the evidence.
 *
 * @param forHigher the log factors of the bets that more than {@code share} say yes, which would
 *     put the crossing higher
 * @param forLower those of the bets that fewer do
 */
@SuppressWarnings("ArrayRecordComponent") // A study changes them in place.
public record Sums(int[] asked, int[] yes, int[] open, double[] forHigher, double[] forLower) {
  public static Sums empty(int levels) {
    return new Sums(
        new int[levels], new int[levels], new int[levels], new double[levels], new double[levels]);
  }

  int levels() {
    return asked.length;
  }

  int people() {
    return total(asked);
  }

  int unanswered() {
    return total(open);
  }

  int no(int level) {
    return asked[level] - yes[level] - open[level];
  }

  void ask(Ticket ticket, double share) {
    int level = ticket.level();
    boolean betsOnYes = ticket.prediction() > share;
    asked[level]++;
    open[level]++;
    (betsOnYes ? forHigher : forLower)[level] += ticket.logFactor(!betsOnYes, share);
  }

  void answer(Ticket ticket, boolean saidYes, double share) {
    int level = ticket.level();
    boolean betsOnYes = ticket.prediction() > share;
    open[level]--;
    yes[level] += saidYes ? 1 : 0;
    if (saidYes == betsOnYes) {
      (betsOnYes ? forHigher : forLower)[level] +=
          ticket.logFactor(saidYes, share) - ticket.logFactor(!saidYes, share);
    }
  }

  void add(Sums other) {
    for (int level = 0; level < levels(); level++) {
      asked[level] += other.asked[level];
      yes[level] += other.yes[level];
      open[level] += other.open[level];
      forHigher[level] += other.forHigher[level];
      forLower[level] += other.forLower[level];
    }
  }

  /** Returns, for each level, the logarithm of the evidence that the crossing lies above it. */
  double[] evidenceAbove() {
    double[] evidence = Arrays.copyOf(forHigher, levels());
    for (int level = levels() - 2; level >= 0; level--) {
      evidence[level] += evidence[level + 1];
    }
    return evidence;
  }

  /** Returns the same for the crossing lying below it. */
  double[] evidenceBelow() {
    double[] evidence = Arrays.copyOf(forLower, levels());
    for (int level = 1; level < levels(); level++) {
      evidence[level] += evidence[level - 1];
    }
    return evidence;
  }

  private static int total(int[] counts) {
    int total = 0;
    for (int count : counts) {
      total += count;
    }
    return total;
  }
}
