package io.fitq.step;

import io.fitq.inference.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The queries of a session that have had no answer: the pending one, and those that were replaced
 * first. A query's <em>age</em> is the number of steps that have followed it.
 *
 * @param bits bit n is the query of age n, and bit {@link #AGES} is any older one
 */
public record Unanswered(long bits) {
  public static final Unanswered NONE = new Unanswered(0);

  /** How many of the latest queries are told apart. */
  static final int AGES = 62;

  private static final long OLDER = 1L << AGES;

  /** Returns what a session alone shows: whether its latest query has been answered. */
  public static Unanswered of(@Nullable Session session) {
    boolean waits =
        session instanceof Session.Ended ended
            ? ended.estimate().outcome() == Outcome.CLOSED
                || ended.estimate().outcome() == Outcome.EXPIRED
            : session != null;
    return new Unanswered(waits ? 1 : 0);
  }

  boolean surelyIncludes(int age) {
    return age < AGES && mayInclude(age);
  }

  boolean mayInclude(int age) {
    return (bits >>> Math.min(age, AGES) & 1) != 0;
  }

  Unanswered without(int age) {
    return age < AGES ? new Unanswered(bits & ~(1L << age)) : this;
  }

  Unanswered plusQuery() {
    return new Unanswered(((bits & ~OLDER) << 1) | (bits & OLDER) | 1);
  }
}
