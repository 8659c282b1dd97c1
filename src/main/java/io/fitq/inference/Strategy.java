package io.fitq.inference;

/**
 * How a rule runs a session: where it asks, when it stops, and what it remembers in between. A
 * strategy holds a trait's constants and is shared by its sessions; each of those has a {@link
 * Memory}.
 */
public interface Strategy {

  /** Returns the memory of a session that has had no response, and whose first guess is this. */
  Memory start(double initialEstimate);

  /**
   * Returns the memory that {@link Memory#numbers} stored. Throws {@link IllegalArgumentException}
   * if this rule cannot have written these numbers.
   */
  Memory restore(double[] numbers);

  /** Returns the θ about which the next question should say most, given Fisher tracking's. */
  default double aim(double tracked) {
    return tracked;
  }

  /** Says whether its memories are {@link Memory.Drawing}, so that no one else may choose. */
  default boolean drawsItsQuestions() {
    return false;
  }

  /** Returns the share of ε that {@link SkipRoom} may reckon with under this rule. */
  default double usableMargin() {
    return 1;
  }

  /** Returns the rule's test statistic at an exact fit, or NaN if it has none. */
  default double statistic(Fit exact) {
    return Double.NaN;
  }

  /** Returns how well the responses fit the model that the rule relies on, or NaN. */
  default double personFit(Fit exact) {
    return exact.personFit();
  }

  /**
   * Returns about how many of the best questions the rule's target takes, or 0 if it has none.
   *
   * @param information the Fisher information of one such question
   * @param evidence the mean evidence that it gives against θ ± ε
   */
  default double leastQuestions(double information, double evidence) {
    return 0;
  }

  /**
   * Returns the standard error at which sessions will end, for a rule whose end does not depend on
   * ε; otherwise NaN.
   */
  default double finalStandardError(double information) {
    return Double.NaN;
  }

  /** Returns the exception of {@link #restore}. */
  static IllegalArgumentException foreignMemory() {
    return new IllegalArgumentException("a rule's memory has the wrong length");
  }
}
