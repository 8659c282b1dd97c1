package io.fitq.inference;

/** What the result of a rule can be held to. */
public enum Promise {
  /** The estimate is within ε of θ, with probability at least 1 − δ. */
  CERTIFICATE,
  /** The side of the cut is right with probability at least 1 − δ, unless θ is within ε of it. */
  CLASSIFICATION,
  /** The standard error is small enough, which holds only as a normal approximation. */
  APPROXIMATION,
  /** The rule has no target; something else ends the session. */
  NONE;

  /** Says whether it is kept with probability at least 1 − δ. */
  public boolean isGuarantee() {
    return this == CERTIFICATE || this == CLASSIFICATION;
  }
}
