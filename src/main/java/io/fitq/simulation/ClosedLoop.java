package io.fitq.simulation;

import io.fitq.items.LiveItems;
import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.step.ItemLearning;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import java.util.Collection;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Simulated users, one after another, on items that are learnt from them. The loop is closed: what
 * has been learnt of the items decides which of them are asked.
 */
public final class ClosedLoop {
  private static final String TRAIT = Event.DEFAULT_TRAIT;

  private final LocalItems stage;
  private final Catalog placed;

  /** Starts from a catalog's rows, which need have no difficulties. */
  public ClosedLoop(Settings trait, Collection<ListedItem> rows) {
    this.stage = ItemLearning.local(trait, rows);
    this.placed = ItemLearning.placed(rows);
  }

  public LiveItems items() {
    return stage.items();
  }

  /**
   * How a user left.
   *
   * @param profile null if they gave no response
   */
  record Visit(Estimate result, @Nullable Profile profile) {}

  /**
   * Runs a new user's session to its end, or closes it after so many replies, skips included.
   *
   * @param user answers a query
   * @param teaches whether the items learn from this user
   */
  Visit visit(
      Settings trait, Function<Query, Event> user, int mostReplies, boolean teaches, long seed) {
    StepContext around =
        new StepContext("user", trait, placed, items(), 0, 0, () -> new UUID(0, seed));
    Transition step = Sessions.step(UserState.NONE, Event.of(Event.Type.START, TRAIT), around);
    UserState state = step.after(UserState.NONE);
    for (int replies = 0; step.output() instanceof Query query; replies++) {
      Event event = replies == mostReplies ? Event.of(Event.Type.CLOSE, TRAIT) : user.apply(query);
      step = Sessions.step(state, event, around);
      state = step.after(state);
      if (teaches) {
        stage.apply(step.news());
      }
    }
    if (step.output() instanceof Estimate result) {
      return new Visit(result, state.profile());
    }
    throw new IllegalStateException("a simulated response was rejected: " + step.output());
  }
}
