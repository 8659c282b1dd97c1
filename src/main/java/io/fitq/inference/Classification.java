package io.fitq.inference;

/** The side of the cut on which a user stands. */
public enum Classification {
  /** The user's value is above the cut. */
  ABOVE,
  /** The user's value is below the cut. */
  BELOW
}
