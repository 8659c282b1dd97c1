package io.fitq.items;

import io.fitq.model.Belief;
import java.util.Arrays;

/**
 * An item's noes and yeses, counted in cells by what was believed of the users who gave them.
 * Unlike a running estimate, counts do not depend on the order of the responses, and a response can
 * be moved to another cell later. The cells' bounds are part of the stored format.
 *
 * <p>A user's mean and variance are measured from the item's starting difficulty, in units of 1
 * over its starting slope.
 *
 * @param triples for each cell in use, in ascending order: its number, its noes and its yeses
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed once the record is built.
public record AnswerCounts(int[] triples) {
  static final AnswerCounts NONE = new AnswerCounts(new int[0]);

  private static final double MEAN_STEP = 0.25;
  private static final int MEAN_STEPS_EACH_WAY = 127;

  /** The variances of the cells are the powers of 2 from 2⁷ down to 2⁻⁸. */
  private static final int VARIANCES = 16;

  private static final int WIDEST_POWER = 7;

  /** The number of cells that there can be. */
  public static final int CELLS = (2 * MEAN_STEPS_EACH_WAY + 1) * VARIANCES;

  static int cellOf(Belief user, ItemBelief start) {
    double steps = Math.rint(start.slope() * (user.mean() - start.difficulty()) / MEAN_STEP);
    int mean = (int) Math.max(-MEAN_STEPS_EACH_WAY, Math.min(MEAN_STEPS_EACH_WAY, steps));
    // The factor makes the exponent that of the nearest power.
    int power = Math.getExponent(start.slope() * start.slope() * user.variance() * Math.sqrt(2));
    int variance = Math.max(0, Math.min(VARIANCES - 1, WIDEST_POWER - power));
    return (mean + MEAN_STEPS_EACH_WAY) * VARIANCES + variance;
  }

  /** Returns how many cells are in use. */
  public int size() {
    return triples.length / 3;
  }

  double mean(int index) {
    int steps = triples[3 * index] / VARIANCES - MEAN_STEPS_EACH_WAY;
    return steps * MEAN_STEP;
  }

  double variance(int index) {
    return Math.scalb(1.0, WIDEST_POWER - triples[3 * index] % VARIANCES);
  }

  /** Returns the users of a cell in the trait's units. */
  Belief user(int index, ItemBelief start) {
    double slope = start.slope();
    return new Belief(start.difficulty() + mean(index) / slope, variance(index) / (slope * slope));
  }

  int yeses(int index) {
    return triples[3 * index + 2];
  }

  int answers(int index) {
    return triples[3 * index + 1] + yeses(index);
  }

  int total() {
    int total = 0;
    for (int index = 0; index < size(); index++) {
      total += answers(index);
    }
    return total;
  }

  AnswerCounts plus(int cell, boolean yes) {
    return plus(cell, yes ? 0 : 1, yes ? 1 : 0);
  }

  /**
   * Returns these counts, measured from another start. The outermost cells hold all users beyond
   * them, who are taken to be as near to the new start as that allows.
   */
  AnswerCounts remeasured(ItemBelief from, ItemBelief to) {
    AnswerCounts moved = NONE;
    for (int index = 0; index < size(); index++) {
      Belief was = user(index, from);
      double mean = was.mean();
      if (Math.abs(mean(index)) == MEAN_STEPS_EACH_WAY * MEAN_STEP) {
        mean = mean(index) > 0 ? Math.max(mean, to.difficulty()) : Math.min(mean, to.difficulty());
      }
      int cell = cellOf(new Belief(mean, was.variance()), to);
      moved = moved.plus(cell, answers(index) - yeses(index), yeses(index));
    }
    return moved;
  }

  private AnswerCounts plus(int cell, int noes, int yeses) {
    int at = place(cell);
    int[] more;
    if (at < triples.length && triples[at] == cell) {
      more = triples.clone();
    } else {
      more = new int[triples.length + 3];
      System.arraycopy(triples, 0, more, 0, at);
      System.arraycopy(triples, at, more, at + 3, triples.length - at);
      more[at] = cell;
    }
    more[at + 1] += noes;
    more[at + 2] += yeses;
    return new AnswerCounts(more);
  }

  /** Moves one response, unless its cell no longer holds one, as after a deletion. */
  AnswerCounts moving(boolean yes, int from, int to) {
    int at = place(from);
    if (at == triples.length || triples[at] != from || triples[at + (yes ? 2 : 1)] == 0) {
      return this;
    }
    int[] fewer = triples.clone();
    fewer[at + (yes ? 2 : 1)]--;
    return withoutEmptyCells(fewer).plus(to, yes);
  }

  /** Halves every count. Odd noes are rounded up and down in turn, and so are odd yeses. */
  AnswerCounts halved() {
    int[] half = triples.clone();
    for (int column = 1; column <= 2; column++) {
      int carry = 0;
      for (int at = column; at < half.length; at += 3) {
        int count = half[at] + carry;
        half[at] = count / 2;
        carry = count % 2;
      }
    }
    return withoutEmptyCells(half);
  }

  private int place(int cell) {
    int at = 0;
    while (at < triples.length && triples[at] < cell) {
      at += 3;
    }
    return at;
  }

  private static AnswerCounts withoutEmptyCells(int[] own) {
    int length = 0;
    for (int at = 0; at < own.length; at += 3) {
      if (own[at + 1] + own[at + 2] > 0) {
        System.arraycopy(own, at, own, length, 3);
        length += 3;
      }
    }
    return new AnswerCounts(Arrays.copyOf(own, length));
  }
}
