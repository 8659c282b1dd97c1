package io.fitq.session;

import io.fitq.inference.Classification;
import io.fitq.inference.Outcome;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The result of a session. Read it through its accessors: later releases may add components. A
 * number that is infinite or undefined is null.
 *
 * @param userId the user
 * @param trait the trait that is being learnt
 * @param sessionId the session that ended
 * @param outcome why it ended; read this before the estimate
 * @param estimate the user's value, θ, as the responses show it
 * @param lower estimate − ε if certified, otherwise the any-time interval's lower end
 * @param upper estimate + ε if certified, otherwise the any-time interval's upper end
 * @param standardError approximate; no guarantee rests on it
 * @param epsilon the session's margin, ε
 * @param delta the session's error probability, δ
 * @param statistic Z under {@code confidence}, the log-likelihood ratio under {@code classify}
 * @param responses how many responses were counted
 * @param skips how many questions were skipped
 * @param rule the session's stopping rule
 * @param model the name of the session's response curve
 * @param classification the side of the cut, if the outcome is {@link Outcome#CLASSIFIED}
 * @param personFit lz, the standardised log-likelihood; far below 0, the user defies the model
 * @param startedAt when the session opened
 * @param endedAt when it ended
 * @param study under rule {@code crowd}, the study to which the session belonged
 */
public record Estimate(
    String userId,
    String trait,
    UUID sessionId,
    Outcome outcome,
    @Nullable Double estimate,
    @Nullable Double lower,
    @Nullable Double upper,
    @Nullable Double standardError,
    double epsilon,
    double delta,
    @Nullable Double statistic,
    int responses,
    int skips,
    Rule rule,
    String model,
    @Nullable Classification classification,
    @Nullable Double personFit,
    Instant startedAt,
    Instant endedAt,
    @Nullable UUID study)
    implements Output {

  /** Says whether the estimate is within ε of the truth with probability at least 1 − δ. */
  public boolean certified() {
    return outcome == Outcome.CERTIFIED;
  }
}
