package io.fitq.session;

import org.jspecify.annotations.Nullable;

/**
 * The effect of one event.
 *
 * @param changed the session to store, or null if the event changed nothing
 */
public record Transition(@Nullable Session changed, Output output) {
  static Transition refused(Refusal.Reason reason, String message) {
    return new Transition(null, new Refusal(reason, message));
  }
}
