package io.fitq.crowd;

/** Why a study of a crowd ended. Later releases may add constants. */
public enum StudyOutcome {
  /** The goal is reached, with a chance of at most δ that a study certifies wrongly. */
  CERTIFIED,
  /** The share of yeses does not cross {@code share} within the range. */
  OUT_OF_RANGE,
  /** All the people that it may ask have answered, and that was not enough. */
  MAX_QUESTIONS,
  /** The share of yeses clearly runs against {@code direction} somewhere, so no bound holds. */
  WRONG_DIRECTION
}
