package io.fitq.user;

/** What a user said to a question. A certificate sees only the yes or no of any answer. */
public sealed interface Answer {
  boolean yes();

  /** Says whether the user said anything. */
  default boolean isGiven() {
    return true;
  }

  /** Returns how much of a yes it is: 1, 0, or a half for a tie. */
  default double share() {
    return yes() ? 1 : 0;
  }

  static Answer of(boolean yes) {
    return yes ? YesOrNo.YES : YesOrNo.NO;
  }

  enum YesOrNo implements Answer {
    NO,
    YES;

    @Override
    public boolean yes() {
      return this == YES;
    }
  }

  /** A mark on the trait's scale, which is a yes from {@code yesFrom} up. */
  record Rating(double value, boolean yes) implements Answer {}

  /** Neither item of a pair was preferred. */
  enum Tie implements Answer {
    TIE;

    @Override
    public boolean yes() {
      return false;
    }

    @Override
    public double share() {
      return 0.5;
    }
  }

  enum None implements Answer {
    SKIPPED,
    /** The skip of a query for which a shortlist had left no item. */
    NOTHING_ASKED;

    @Override
    public boolean yes() {
      return false;
    }

    @Override
    public boolean isGiven() {
      return false;
    }
  }
}
