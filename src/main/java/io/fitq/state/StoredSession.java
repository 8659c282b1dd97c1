package io.fitq.state;

import io.fitq.session.Profile;
import io.fitq.step.Session;
import io.fitq.step.UserState;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of one user on one trait, as it was loaded, with what it takes to store its
 * successor.
 *
 * @param age null if there is no profile
 * @param lastEvent the place of the latest event that changed the state
 * @param timer the time of the timer: never after a deadline, but often before
 */
public record StoredSession(
    StoreKeys keys,
    UserState state,
    @Nullable ProfileAge age,
    Place lastEvent,
    long timer,
    ChunkedLog responses,
    ChunkedLog usedItems) {
  private static final ChunkedLog NO_RESPONSES = ChunkedLog.empty(StoreKeys.RESPONSES);
  private static final ChunkedLog NO_ITEMS = ChunkedLog.empty(StoreKeys.USED_ITEMS);

  static StoredSession withoutLogs(
      StoreKeys keys, UserState state, @Nullable ProfileAge age, Place lastEvent, long timer) {
    return new StoredSession(keys, state, age, lastEvent, timer, NO_RESPONSES, NO_ITEMS);
  }

  public @Nullable Session session() {
    return state.session();
  }

  public @Nullable Profile profile() {
    return state.profile();
  }
}
