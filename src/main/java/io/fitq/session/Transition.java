package io.fitq.session;

import io.fitq.items.ItemNews;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The effect of one event.
 *
 * @param changed the session to store, or null if the event changed nothing
 * @param profile the profile to store and publish, or null if the event did not move it
 * @param news what to send to the items that are being learnt
 */
public record Transition(
    @Nullable Session changed, Output output, @Nullable KeptProfile profile, List<ItemNews> news) {

  Transition(@Nullable Session changed, Output output) {
    this(changed, output, null, List.of());
  }

  static Transition refused(Refusal.Reason reason, String message) {
    return new Transition(null, new Refusal(reason, message));
  }
}
