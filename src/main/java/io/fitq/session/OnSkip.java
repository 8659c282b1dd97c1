package io.fitq.session;

/** How a skipped question counts. */
public enum OnSkip {
  /** Not at all. Results then hold only if users skip noes and yeses alike. */
  IGNORE,
  /** As a no. */
  WRONG,
  /**
   * As whichever answer weakens the evidence, so that a certificate, an interval or a pass holds
   * however it would have been answered. Estimates and profiles leave it out.
   */
  EITHER
}
