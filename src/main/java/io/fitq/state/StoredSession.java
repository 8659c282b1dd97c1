package io.fitq.state;

import io.fitq.session.Session;

/** A session as it was loaded, with what it takes to store its successor. */
public final class StoredSession {
  private final StoreKeys keys;
  private final Session session;
  private final Place lastEvent;
  private final long timer;
  private final ChunkedLog responses;
  private final ChunkedLog usedItems;

  StoredSession(
      StoreKeys keys,
      Session session,
      Place lastEvent,
      long timer,
      ChunkedLog responses,
      ChunkedLog usedItems) {
    this.keys = keys;
    this.session = session;
    this.lastEvent = lastEvent;
    this.timer = timer;
    this.responses = responses;
    this.usedItems = usedItems;
  }

  static StoredSession withoutLogs(StoreKeys keys, Session session, Place lastEvent, long timer) {
    return new StoredSession(
        keys,
        session,
        lastEvent,
        timer,
        ChunkedLog.empty(StoreKeys.RESPONSES),
        ChunkedLog.empty(StoreKeys.USED_ITEMS));
  }

  public Session session() {
    return session;
  }

  /** Returns the place of the latest event that changed the session. */
  public Place lastEvent() {
    return lastEvent;
  }

  StoreKeys keys() {
    return keys;
  }

  /** Returns the time of the session's timer: never after its deadline, but often before. */
  long timer() {
    return timer;
  }

  ChunkedLog responses() {
    return responses;
  }

  ChunkedLog usedItems() {
    return usedItems;
  }
}
