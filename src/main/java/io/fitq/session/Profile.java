package io.fitq.session;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What fitq believes about a user on a trait, across sessions: that θ is normally distributed. The
 * belief is Bayesian and approximate, and is no certificate. Read it through its accessors: later
 * releases may add components.
 *
 * @param userId the user
 * @param trait the trait that is being learnt
 * @param estimate the belief's mean
 * @param deviation its standard deviation
 * @param responses how many responses have moved it
 * @param updatedAt when the latest of them was given; it never goes back
 * @param certificate the latest that a session has earned, if any; the user may have moved since
 * @param vector what else the trait's model knows of the user; empty if it has only one number
 */
public record Profile(
    String userId,
    String trait,
    double estimate,
    double deviation,
    long responses,
    Instant updatedAt,
    @Nullable Certificate certificate,
    List<Double> vector) {
  /** Makes the profile of a model that has only one number for each user. */
  public Profile(
      String userId,
      String trait,
      double estimate,
      double deviation,
      long responses,
      Instant updatedAt,
      @Nullable Certificate certificate) {
    this(userId, trait, estimate, deviation, responses, updatedAt, certificate, List.of());
  }

  /**
   * A session's finding that θ was within ε of the estimate, with probability at least 1 − δ.
   *
   * @param sessionId the session that earned it
   * @param estimate that session's estimate
   * @param epsilon its margin, ε
   * @param delta its error probability, δ
   * @param certifiedAt when it was earned
   */
  public record Certificate(
      UUID sessionId, double estimate, double epsilon, double delta, Instant certifiedAt) {}
}
