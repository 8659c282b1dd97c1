package io.fitq.step;

import io.fitq.inference.Lottery;
import io.fitq.inference.Memory;
import io.fitq.inference.Observation;
import io.fitq.model.Item;
import io.fitq.session.Settings;
import java.util.SplittableRandom;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed when a session opens.
 *
 * @param traitSettings the trait's settings at that moment
 * @param settings those with the overrides applied
 */
public record SessionHeader(
    String userId,
    String trait,
    UUID sessionId,
    long startedAt,
    Settings traitSettings,
    Overrides overrides,
    Settings settings) {

  public static SessionHeader of(
      String userId,
      String trait,
      UUID sessionId,
      long startedAt,
      Settings traitSettings,
      Overrides overrides) {
    return new SessionHeader(
        userId,
        trait,
        sessionId,
        startedAt,
        traitSettings,
        overrides,
        overrides.applyTo(traitSettings).requireRule());
  }

  /** Returns a response to a plain difficulty, which has the trait's slope and the paper's λ*. */
  public Observation plainObservation(double difficulty, boolean yes, @Nullable Lottery lot) {
    return new Observation(plainItem(difficulty), yes, settings.procedure().plainStake(), lot);
  }

  public Item plainItem(double difficulty) {
    return settings.plain().item(difficulty);
  }

  /**
   * Returns the uniform number from [0, 1) behind the question that follows so many counted ones.
   * It differs from session to session, and is the same when the input is reprocessed.
   */
  double uniform(int counted) {
    long high = new SplittableRandom(sessionId.getMostSignificantBits()).nextLong();
    long key = new SplittableRandom(high ^ sessionId.getLeastSignificantBits()).nextLong();
    return new SplittableRandom(key + counted).nextDouble();
  }

  /** Returns the rule's memory from its stored form, or throws {@link IllegalArgumentException}. */
  public Memory restore(double[] numbers) {
    return settings.procedure().restoreMemory(numbers);
  }
}
