package io.fitq.state;

/** The versions of the stored format. Every value is written in the newest, and read in its own. */
final class FormatVersion {
  static final int FIRST = 1;

  /**
   * Moves event ids out of the session and into pages, and adds a profile's log of answers, the
   * unanswered queries and erasures. Settings are stored with their defaults.
   */
  static final int THIRD = 3;

  static final int NEWEST = THIRD;

  private FormatVersion() {}
}
