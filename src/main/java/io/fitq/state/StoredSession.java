package io.fitq.state;

import io.fitq.session.Session;

/** A session as it was loaded, with what it takes to store its successor. */
public final class StoredSession {
  private final StoreKeys keys;
  private final Session session;
  private final Watermarks watermarks;
  private final long timer;
  private final ChunkedLog responses;
  private final ChunkedLog usedItems;

  StoredSession(
      StoreKeys keys,
      Session session,
      Watermarks watermarks,
      long timer,
      ChunkedLog responses,
      ChunkedLog usedItems) {
    this.keys = keys;
    this.session = session;
    this.watermarks = watermarks;
    this.timer = timer;
    this.responses = responses;
    this.usedItems = usedItems;
  }

  static StoredSession withoutLogs(
      StoreKeys keys, Session session, Watermarks watermarks, long timer) {
    return new StoredSession(
        keys,
        session,
        watermarks,
        timer,
        ChunkedLog.empty(StoreKeys.RESPONSES),
        ChunkedLog.empty(StoreKeys.USED_ITEMS));
  }

  public Session session() {
    return session;
  }

  public Watermarks watermarks() {
    return watermarks;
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
