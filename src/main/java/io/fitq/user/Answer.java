package io.fitq.user;

/** What a user said to a question. A certificate sees only the yes or no of any answer. */
public sealed interface Answer {
  boolean yes();

  /** Says whether the user said anything. */
  default boolean isGiven() {
    return true;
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
