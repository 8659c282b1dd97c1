package io.fitq.step;

import io.fitq.session.Settings;

/** The kinds of session. All else that tells them apart is in their {@link Tally}. */
public enum SessionKind {
  /** It gathers evidence until its rule stops it. */
  RULED,
  /** It only picks questions for the profile, and has no end of its own. */
  TRACKING,
  /** It asks one question for a study of a crowd. */
  POLLED;

  public static SessionKind of(Settings settings) {
    return settings.isStudy() ? POLLED : settings.isEndless() ? TRACKING : RULED;
  }

  Tally start(SessionHeader header, Profiling profiling) {
    return switch (this) {
      case RULED -> Evidence.start(header, profiling);
      case TRACKING -> Tracking.start(profiling);
      case POLLED -> throw new IllegalStateException("a StudyTurn draws the question");
    };
  }

  /** Says whether the answer to a query that has been replaced still counts. */
  boolean takesLateAnswers() {
    return this == TRACKING;
  }

  /** Says whether a START with another budget replaces it, which loses no evidence. */
  boolean yieldsToQuiz() {
    return this == TRACKING;
  }

  /** Says whether it keeps a profile even if its trait has ceased to. */
  boolean needsProfile() {
    return this == TRACKING;
  }

  /** Says whether it ends when the catalog has no item left for it. */
  boolean endsWithCatalog() {
    return this == RULED;
  }
}
