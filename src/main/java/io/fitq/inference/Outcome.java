package io.fitq.inference;

/** Why a session ended. Later releases may add constants. */
public enum Outcome {
  /** The estimate is within ε of θ with probability at least 1 − δ. */
  CERTIFIED,
  /** The user is above or below the cut. */
  CLASSIFIED,
  /** The fixed number of responses is in. */
  BUDGET_SPENT,
  /** The standard error reached its target. */
  PRECISION_REACHED,
  /** The rule had not fired at {@code maxQuestions}. */
  MAX_QUESTIONS,
  /** The catalog has nothing left to ask. */
  BANK_EXHAUSTED,
  /** The backend ended the session. */
  CLOSED,
  /** The session was idle for too long. */
  EXPIRED,
  /** The user is near or beyond an end of the range. */
  OUT_OF_RANGE,
  /** The user has skipped too much for the rule to decide, or {@code maxSkips} questions. */
  MAX_SKIPS,
  /** The user has answered or skipped their one question in a study of a crowd. */
  ANSWERED,
  /** The study of a crowd asks nobody any more. */
  STUDY_ENDED;

  /** Says whether the session ran out of questions, items or range before its rule had decided. */
  public boolean ranOut() {
    return this == MAX_QUESTIONS
        || this == BANK_EXHAUSTED
        || this == OUT_OF_RANGE
        || this == MAX_SKIPS;
  }
}
