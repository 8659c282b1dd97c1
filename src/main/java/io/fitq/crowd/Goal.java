package io.fitq.crowd;

/** What a study of a crowd is to certify. Later releases may add constants. */
public enum Goal {
  /** The difficulty at which the share of yeses crosses {@code share}, to within ε. */
  THRESHOLD,
  /** A price whose revenue is within {@code tolerance} of the best one's. */
  REVENUE
}
