package io.fitq.step;

import io.fitq.model.News;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The effect of one event.
 *
 * @param changed the state to store, or null if the event changed nothing
 * @param profile the profile to publish, or null if the event did not move it
 * @param news what to send to the second stages
 */
public record Transition(
    @Nullable UserState changed,
    Output output,
    @Nullable Profile profile,
    List<? extends News> news) {
  Transition(@Nullable UserState changed, Output output) {
    this(changed, output, null, List.of());
  }

  static Transition refused(Refusal.Reason reason, String message) {
    return new Transition(null, new Refusal(reason, message));
  }

  /** Returns the session after the event, or null if the event changed nothing. */
  public @Nullable Session session() {
    return changed == null ? null : changed.session();
  }

  /** Returns the state after the event, given the one before it. */
  public UserState after(UserState before) {
    return changed == null ? before : changed;
  }
}
