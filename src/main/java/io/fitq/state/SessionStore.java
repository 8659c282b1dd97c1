package io.fitq.state;

import io.fitq.session.Session;
import io.fitq.session.SessionHeader;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's sessions, with their histories and timers. It belongs to one stream thread, and
 * must be made anew after an aborted transaction.
 */
public final class SessionStore {
  private final KeyValueStore<Bytes, byte[]> store;
  private final RecentValues values;
  private final SettingsTable settings;
  private final SessionReader reader;
  private final TimerQueue timers;
  private final Watermarks watermarks;
  private final ValueWriter scratch = new ValueWriter(1024);

  /** A session whose timer has run out. Its deadline may have moved on since the timer was set. */
  public record Due(String userId, String trait, long time) {}

  public SessionStore(KeyValueStore<Bytes, byte[]> store, SettingsTable settings, int cacheBytes) {
    this.store = store;
    this.values = new RecentValues(store, cacheBytes);
    this.settings = settings;
    this.reader = new SessionReader(settings, values::get);
    this.timers = new TimerQueue(store);
    this.watermarks = new Watermarks(store);
  }

  public @Nullable StoredSession load(String userId, String trait) {
    return reader.load(userId, trait);
  }

  /**
   * Says whether an event has been handled before. Transactions keep the group's offsets in step
   * with the store, but offsets can expire, be reset, or be served stale.
   */
  public boolean hasHandled(Place event, @Nullable StoredSession itsSession) {
    return watermarks.reach(event) || (itsSession != null && itsSession.lastEvent().reaches(event));
  }

  /** Notes an event that was handled without a session being saved. */
  public void pass(Place event) {
    watermarks.raiseTo(event);
  }

  /** Replaces {@code before}, which must be what {@link #load} has just returned. */
  public void save(
      String userId, String trait, @Nullable StoredSession before, Session after, Place lastEvent) {
    StoreKeys keys = before == null ? new StoreKeys(userId, trait) : before.keys();
    if (before != null && !lastEvent.reaches(before.lastEvent())) {
      watermarks.raiseTo(before.lastEvent());
    }
    boolean continues = isOpen(before) && after instanceof Session.Open;
    // While a session goes on, its timer stays put and is only moved when it fires too early.
    StoredSession base =
        before != null && continues ? before : replace(keys, before, after, lastEvent);
    write(after, lastEvent, base, base.timer());
  }

  /** Sets a new timer, at the session's present deadline, in place of one that was dismissed. */
  public void postpone(StoredSession stored) {
    timers.set(stored.keys(), stored.session().deadline());
    write(stored.session(), stored.lastEvent(), stored, stored.session().deadline());
  }

  /** Removes a session and all that belongs to it. */
  public void remove(StoredSession stored) {
    watermarks.raiseTo(stored.lastEvent());
    release(stored);
    values.put(stored.keys().session(), null);
  }

  /** Removes every key of a user. */
  public void forget(String userId) {
    List<StoreKeys> sessions = new ArrayList<>();
    Bytes prefix = new StoreKeys(userId, "").sessionsPrefix();
    try (KeyValueIterator<Bytes, byte[]> scan = store.prefixScan(prefix, new BytesSerializer())) {
      scan.forEachRemaining(entry -> sessions.add(StoreKeys.ofSession(entry.key)));
    }
    // All are read before any is removed: one of a newer format must leave the user whole.
    List<@Nullable StoredSession> loaded = new ArrayList<>();
    sessions.forEach(keys -> loaded.add(reader.load(keys)));
    for (StoredSession stored : loaded) {
      if (stored != null) {
        remove(stored);
      }
    }
  }

  public int openSessions(String userId) {
    return openSessions(new StoreKeys(userId, ""));
  }

  /** Returns sessions whose timers ran out by {@code time}. They stay due until dismissed. */
  public List<Due> due(long time, int limit) {
    return timers.due(time, limit);
  }

  public void dismiss(Due due) {
    timers.cancel(new StoreKeys(due.userId(), due.trait()), due.time());
  }

  private StoredSession replace(
      StoreKeys keys, @Nullable StoredSession before, Session after, Place lastEvent) {
    if (before != null) {
      release(before);
    }
    if (after instanceof Session.Open open) {
      addToOpenSessions(keys, 1);
      Bytes key = StoreKeys.settings(settings.fingerprint(open.header().traitSettings()));
      if (values.get(key) == null) {
        values.put(key, SettingsTable.encode(open.header().traitSettings()));
      }
    }
    timers.set(keys, after.deadline());
    return StoredSession.withoutLogs(keys, after, lastEvent, after.deadline());
  }

  private void release(StoredSession stored) {
    StoreKeys keys = stored.keys();
    if (isOpen(stored)) {
      addToOpenSessions(keys, -1);
    }
    stored.responses().delete(keys, values::put);
    stored.usedItems().delete(keys, values::put);
    timers.cancel(keys, stored.timer());
  }

  private void write(Session session, Place lastEvent, StoredSession base, long timer) {
    StoreKeys keys = base.keys();
    ChunkedLog responses = base.responses();
    ChunkedLog usedItems = base.usedItems();
    if (session instanceof Session.Open open) {
      SessionHeader header = open.header();
      responses =
          responses.append(
              open.tally().fit().history(),
              (out, observation) -> SessionLayout.writeObservation(out, observation, header),
              keys,
              scratch,
              values::put);
      usedItems =
          usedItems.append(
              open.tally().usedItems(), SessionLayout::writeUsedItem, keys, scratch, values::put);
    }
    StoredSession stored = new StoredSession(keys, session, lastEvent, timer, responses, usedItems);
    values.put(keys.session(), reader.layout().write(stored, scratch));
  }

  private int openSessions(StoreKeys keys) {
    byte[] value = values.get(keys.openCount());
    return value == null ? 0 : ValueReader.versioned(value, ValueReader::count);
  }

  private void addToOpenSessions(StoreKeys keys, int change) {
    int count = openSessions(keys) + change;
    values.put(keys.openCount(), count <= 0 ? null : scratch.begin().count(count).toBytes());
  }

  private static boolean isOpen(@Nullable StoredSession stored) {
    return stored != null && stored.session() instanceof Session.Open;
  }
}
