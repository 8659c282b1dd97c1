package io.fitq.session;

import io.fitq.model.Beliefs;
import io.fitq.model.NamedBeliefs;
import io.fitq.model.Tastes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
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
 * @param beliefs all else that is believed of the user. Its type is not supported: read {@link
 *     #tastes} and {@link #vector}, and save a profile with {@code Snapshots}
 */
public record Profile(
    String userId,
    String trait,
    double estimate,
    double deviation,
    long responses,
    Instant updatedAt,
    @Nullable Certificate certificate,
    Tastes beliefs) {
  /** How many named tastes {@link #tastes} returns. */
  private static final int STRONGEST = 16;

  /** Makes the profile of a model that has only one number for each user. */
  public Profile(
      String userId,
      String trait,
      double estimate,
      double deviation,
      long responses,
      Instant updatedAt,
      @Nullable Certificate certificate) {
    this(userId, trait, estimate, deviation, responses, updatedAt, certificate, Tastes.NONE);
  }

  /** Returns the 16 strongest tastes for tags and features, the strongest first. */
  public List<Taste> tastes() {
    NamedBeliefs named = beliefs.named();
    Beliefs all = named.beliefs();
    List<Taste> tastes = new ArrayList<>(named.size());
    for (int at = 0; at < named.size(); at++) {
      tastes.add(new Taste(named.name(at), all.mean(at), Math.sqrt(all.variance(at))));
    }
    tastes.sort(Comparator.comparingDouble(taste -> -Math.abs(taste.estimate())));
    return List.copyOf(tastes.subList(0, Math.min(STRONGEST, tastes.size())));
  }

  /** Returns the hidden tastes. Their dot product with an item's vector is in logits. */
  public List<Double> vector() {
    return beliefs.hidden().means();
  }

  /** Returns this profile with other beliefs. */
  public Profile with(Tastes other) {
    return new Profile(
        userId, trait, estimate, deviation, responses, updatedAt, certificate, other);
  }

  /**
   * How much more than others a user likes a tag or a feature, in the units of the estimate.
   *
   * @param name the tag or feature
   * @param estimate the mean of a normal belief
   * @param deviation its standard deviation
   */
  public record Taste(String name, double estimate, double deviation) {}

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
