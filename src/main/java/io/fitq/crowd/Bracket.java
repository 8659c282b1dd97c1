package io.fitq.crowd;

import java.util.BitSet;

/**
 * The levels that the crossing is known to lie above, and those that it lies below. A level stays
 * closed once its evidence has been enough.
 */
public record Bracket(BitSet fromBelow, BitSet fromAbove) {
  static Bracket open() {
    return new Bracket(new BitSet(), new BitSet());
  }

  void close(Sums sums, double enough) {
    double above = 0;
    double below = 0;
    for (int level = 0, opposite = sums.levels() - 1; opposite >= 0; level++, opposite--) {
      above += sums.forHigher()[opposite];
      below += sums.forLower()[level];
      if (above >= enough) {
        fromBelow.set(opposite);
      }
      if (below >= enough) {
        fromAbove.set(level);
      }
    }
  }

  /**
   * Returns the highest level that is closed together with all below it, or −1. It can be wrong
   * only if the first level past the crossing is closed, so δ need not be divided among the levels.
   */
  int lower() {
    return fromBelow.nextClearBit(0) - 1;
  }

  /** Returns its mirror image, or {@code levels}. */
  int upper(int levels) {
    return fromAbove.previousClearBit(levels - 1) + 1;
  }

  /** Returns how much more evidence each level needs to become {@link #lower}. */
  double[] lackingBelow(double[] evidence, double enough) {
    double[] lacking = new double[evidence.length];
    double most = 0;
    for (int level = 0; level < evidence.length; level++) {
      most = Math.max(most, fromBelow.get(level) ? 0 : enough - evidence[level]);
      lacking[level] = most;
    }
    return lacking;
  }

  /** Returns how much more each needs to become {@link #upper}. */
  double[] lackingAbove(double[] evidence, double enough) {
    double[] lacking = new double[evidence.length];
    double most = 0;
    for (int level = evidence.length - 1; level >= 0; level--) {
      most = Math.max(most, fromAbove.get(level) ? 0 : enough - evidence[level]);
      lacking[level] = most;
    }
    return lacking;
  }
}
