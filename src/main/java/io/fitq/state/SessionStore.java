package io.fitq.state;

import static io.fitq.state.StoredFormatException.unlessDamaged;

import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Session;
import io.fitq.step.SessionHeader;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's sessions, with their histories and timers. It belongs to one stream thread, and
 * must be made anew after an aborted transaction.
 */
public final class SessionStore {
  /** No timer lies further ahead, so that a profileRetention that is lowered takes hold. */
  private static final long LONGEST_TIMER = Duration.ofDays(30).toMillis();

  private final KeyValueStore<Bytes, byte[]> store;
  private final RecentValues values;
  private final SettingsTable settings;
  private final SessionReader reader;
  private final TimerQueue timers;
  private final Watermarks watermarks;
  private final Consumer<Repair> repaired;
  private final Set<Bytes> soundSettings = new HashSet<>();
  private final LongSessions longSessions = new LongSessions();
  private final ValueWriter scratch = new ValueWriter(1024);

  /** A session whose timer has run out. Its deadline may have moved on since the timer was set. */
  public record Due(String userId, String trait, long time) {}

  public SessionStore(KeyValueStore<Bytes, byte[]> store, SettingsTable settings, int cacheBytes) {
    this(store, settings, cacheBytes, repair -> {});
  }

  public SessionStore(
      KeyValueStore<Bytes, byte[]> store,
      SettingsTable settings,
      int cacheBytes,
      Consumer<Repair> repaired) {
    this.repaired = repaired;
    this.store = store;
    this.values = new RecentValues(store, cacheBytes);
    this.settings = settings;
    this.reader = new SessionReader(settings, values::get);
    this.timers = new TimerQueue(store, repaired);
    this.watermarks = new Watermarks(store, repaired);
  }

  public @Nullable StoredSession load(String userId, String trait) {
    StoredSession stored = reader.load(userId, trait);
    longSessions.loaded(stored == null ? null : stored.session());
    return stored;
  }

  /** See {@link SessionReader#use}. */
  public <T> T use(Supplier<T> work) {
    return reader.use(work);
  }

  /** See {@link SessionReader#readLogs}. */
  public void readLogs(Session.Open open) {
    reader.readLogs(open);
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

  /** Finds the damage that saving a state would meet after it has begun to write. */
  public void checkPages(StoredSession before, UserState after) {
    PagedLog.EVENT_IDS.check(after.eventIds().digests(), before.keys(), values);
    PagedLog.ANSWERS.check(after.answers().entries(), before.keys(), values);
  }

  /** Replaces {@code before}, which must be what {@link #load} has just returned. */
  @SuppressWarnings("ReferenceEquality") // Only a response makes a new profile.
  public void save(
      String userId,
      String trait,
      @Nullable StoredSession before,
      UserState after,
      Place lastEvent,
      long now) {
    StoreKeys keys = before == null ? new StoreKeys(userId, trait) : before.keys();
    ProfileAge age = before == null || after.profile() == null ? null : before.age();
    if (after.profile() != null && (before == null || after.profile() != before.profile())) {
      long earlier = age == null ? ProfileAge.USUAL_RETENTION : age.retention();
      age = new ProfileAge(now, settings.profileRetention(trait, earlier));
    }
    if (age != null && age.arrivedAt() > now) {
      // It was inferred from a deadline of format 2.
      age = new ProfileAge(now, age.retention());
    }
    long timer = timer(trait, after, age, now);
    StoredSession base;
    if (before != null
        && before.session() instanceof Session.Open was
        && after.session() instanceof Session.Open open
        && open.sessionId().equals(was.sessionId())) {
      base = before;
      if (!open.header().traitSettings().equals(was.header().traitSettings())) {
        storeSettings(open.header().traitSettings());
      }
      // While a session goes on, its timer stays put and is only moved when it fires too early.
      if (timer < before.timer()) {
        timers.cancel(keys, before.timer());
        timers.set(keys, timer);
      } else {
        timer = before.timer();
      }
    } else {
      base = replace(keys, before, after, lastEvent, timer);
    }
    if (before != null && !lastEvent.reaches(before.lastEvent())) {
      watermarks.raiseTo(before.lastEvent());
    }
    // A state that is new to the store has no pages in it yet.
    UserState state = before == null ? PagedLog.unpaged(after) : after;
    write(state, age, lastEvent, base, timer);
  }

  /**
   * Drops the parts whose time is up, and sets a new timer in place of a dismissed one. Says
   * whether a profile was dropped.
   *
   * @param ended takes the place of an open session that has expired
   */
  public boolean age(StoredSession stored, Session.@Nullable Ended ended, long horizon, long now) {
    StoreKeys keys = stored.keys();
    UserState state = stored.state();
    Session session = stored.session();
    boolean dropsProfile = profileDeadline(keys.trait(), stored.age()) <= horizon;
    if (dropsProfile) {
      PagedLog.ANSWERS.delete(state.answers().entries(), keys, values);
      state = state.withProfile(null, AnswerLog.EMPTY);
    }
    if (session != null && session.deadline() <= horizon) {
      state = state.withSession(ended);
    }
    if (state.session() instanceof Session.Open) {
      ProfileAge age = dropsProfile ? null : stored.age();
      long timer = timer(keys.trait(), state, age, now);
      timers.set(keys, timer);
      write(state, age, stored.lastEvent(), stored, timer);
    } else if (state.session() != null
        || state.profile() != null
        || state.eventIds().deadline() > horizon) {
      save(keys.userId(), keys.trait(), stored, state, stored.lastEvent(), now);
    } else {
      watermarks.raiseTo(stored.lastEvent());
      release(stored);
      PagedLog.EVENT_IDS.delete(state.eventIds().digests(), keys, values);
      values.put(keys.session(), null);
    }
    return dropsProfile;
  }

  /** Returns what can be read beside a damaged session, or null if nothing can. */
  public @Nullable UserState salvage(String userId, String trait) {
    StoredSession rest =
        unlessDamaged(() -> reader.loadWithoutSession(new StoreKeys(userId, trait)));
    return rest == null ? null : PagedLog.unpaged(rest.state());
  }

  /** Says whether anything is stored, readable or not. */
  public boolean holds(String userId, String trait) {
    return values.get(new StoreKeys(userId, trait).session()) != null;
  }

  /** Says whether a damaged value may have had a profile. One of the first format cannot. */
  public boolean mayHoldProfile(String userId, String trait) {
    byte[] value = values.get(new StoreKeys(userId, trait).session());
    return value != null && (value.length == 0 || value[0] != FormatVersion.FIRST);
  }

  /** Removes all that is stored of a user on a trait, trusting nothing that it says. */
  public void clear(String userId, String trait) {
    StoreKeys keys = new StoreKeys(userId, trait);
    StoredSession stored = loadIfReadable(keys);
    List<Bytes> doomed = new ArrayList<>();
    if (stored != null && timers.isSet(keys, stored.timer())) {
      doomed.add(keys.timer(stored.timer()));
    } else if (stored != null || values.get(keys.session()) != null) {
      doomed.addAll(timers.search(keys.session()));
    }
    for (PagedLog log : PagedLog.values()) {
      doomed.addAll(Scans.keys(store, log.prefix(keys)));
    }
    doomed.addAll(Scans.keys(store, keys.chunksPrefix(StoreKeys.RESPONSES)));
    doomed.addAll(Scans.keys(store, keys.chunksPrefix(StoreKeys.USED_ITEMS)));
    doomed.add(keys.session());
    if (stored != null) {
      watermarks.raiseTo(stored.lastEvent());
    }
    doomed.forEach(key -> values.put(key, null));
    recountOpenSessions(keys);
  }

  /**
   * Removes every key of a user on a trait, or on all for {@link Traits#ANY}, damaged or not.
   * Returns the traits that may have had a profile; {@code erased} hears all that could be read.
   */
  public List<String> forget(String userId, String trait, Consumer<StoredSession> erased) {
    if (!trait.equals(Traits.ANY)) {
      StoreKeys keys = new StoreKeys(userId, trait);
      StoredSession stored = loadIfReadable(keys);
      boolean profiled = mayHoldProfile(keys, stored);
      clear(userId, trait);
      Optional.ofNullable(stored).ifPresent(erased);
      return profiled ? List.of(trait) : List.of();
    }
    Bytes prefix = new StoreKeys(userId, "").userPrefix();
    // All are read before any is removed: one of a newer format must leave the user whole.
    List<Bytes> doomed = Scans.keys(store, prefix);
    List<StoredSession> readable = new ArrayList<>();
    List<String> profiled = new ArrayList<>();
    boolean knowsTimers = true;
    for (StoreKeys keys : sessionsAmong(doomed)) {
      StoredSession stored = loadIfReadable(keys);
      knowsTimers &= stored != null && timers.isSet(keys, stored.timer());
      if (stored != null) {
        readable.add(stored);
      }
      if (mayHoldProfile(keys, stored)) {
        profiled.add(keys.trait());
      }
    }
    if (knowsTimers) {
      readable.forEach(stored -> timers.cancel(stored.keys(), stored.timer()));
    } else {
      doomed.addAll(timers.search(prefix));
    }
    readable.forEach(erased.andThen(stored -> watermarks.raiseTo(stored.lastEvent())));
    doomed.forEach(key -> values.put(key, null));
    return profiled;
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

  /** Leaves the earliest due timer stored, so that it fires again when the task next starts. */
  public void passOver(Due due) {
    timers.passOver(new StoreKeys(due.userId(), due.trait()), due.time());
  }

  private boolean mayHoldProfile(StoreKeys keys, @Nullable StoredSession readable) {
    return readable == null
        ? mayHoldProfile(keys.userId(), keys.trait())
        : readable.profile() != null;
  }

  private @Nullable StoredSession loadIfReadable(StoreKeys keys) {
    return unlessDamaged(() -> reader.load(keys));
  }

  private static List<StoreKeys> sessionsAmong(List<Bytes> keys) {
    List<StoreKeys> sessions = new ArrayList<>();
    for (Bytes key : keys) {
      StoreKeys session = StoreKeys.ofSession(key);
      if (session != null) {
        sessions.add(session);
      }
    }
    return sessions;
  }

  /** A damaged record is replaced, or the new session would be as unreadable as the old ones. */
  private void storeSettings(Settings traitSettings) {
    Bytes key = StoreKeys.settings(settings.fingerprint(traitSettings));
    if (!soundSettings.add(key)) {
      return;
    }
    byte[] present = values.get(key);
    byte[] encoded = SettingsTable.encode(traitSettings);
    if (present == null) {
      values.put(key, encoded);
    } else if (!StoreKeys.isFingerprintOf(key, present) && !Arrays.equals(present, encoded)) {
      StoredFormatException.refuseNewer(present);
      values.put(key, encoded);
      timers.rewind();
      repaired.accept(Repair.SETTINGS);
    }
  }

  private long timer(String trait, UserState state, @Nullable ProfileAge age, long now) {
    long timer = state.session() == null ? Long.MAX_VALUE : state.session().deadline();
    if (age != null) {
      return Math.min(timer, Math.min(profileDeadline(trait, age), now + LONGEST_TIMER));
    }
    return state.session() == null ? state.eventIds().deadline() : timer;
  }

  private long profileDeadline(String trait, @Nullable ProfileAge age) {
    return age == null
        ? Long.MAX_VALUE
        : age.arrivedAt() + settings.profileRetention(trait, age.retention());
  }

  private StoredSession replace(
      StoreKeys keys,
      @Nullable StoredSession before,
      UserState after,
      Place lastEvent,
      long timer) {
    if (before != null) {
      release(before);
    }
    if (after.session() instanceof Session.Open open) {
      addToOpenSessions(keys, 1);
      storeSettings(open.header().traitSettings());
    }
    timers.set(keys, timer);
    return StoredSession.withoutLogs(keys, after, null, lastEvent, timer);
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

  private void write(
      UserState state, @Nullable ProfileAge age, Place lastEvent, StoredSession base, long timer) {
    StoreKeys keys = base.keys();
    ChunkedLog responses = base.responses();
    ChunkedLog usedItems = base.usedItems();
    if (state.session() instanceof Session.Open open) {
      SessionHeader header = open.header();
      responses =
          responses.append(
              open.tally().history(),
              (out, observation) -> QuestionLayout.writeObservation(out, observation, header),
              keys,
              scratch,
              values::put);
      usedItems =
          usedItems.append(
              open.tally().usedItems(), QuestionLayout::writeUsedItem, keys, scratch, values::put);
    }
    longSessions.saved(state.session());
    UserState paged = PagedLog.flushed(state, keys, values);
    StoredSession stored =
        new StoredSession(keys, paged, age, lastEvent, timer, responses, usedItems);
    values.put(keys.session(), reader.layout().write(stored, scratch));
  }

  private int openSessions(StoreKeys keys) {
    byte[] value = values.get(keys.openCount());
    try {
      return value == null ? 0 : ValueReader.versioned(value, ValueReader::count);
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      repaired.accept(Repair.OPEN_COUNT);
      return recountOpenSessions(keys);
    }
  }

  private int recountOpenSessions(StoreKeys keys) {
    byte[] present = values.get(keys.openCount());
    if (present != null) {
      StoredFormatException.refuseNewer(present);
    }
    int count = 0;
    for (StoreKeys session : sessionsAmong(Scans.keys(store, keys.sessionsPrefix()))) {
      count += isOpen(loadIfReadable(session)) ? 1 : 0;
    }
    setOpenSessions(keys, count);
    return count;
  }

  private void addToOpenSessions(StoreKeys keys, int change) {
    setOpenSessions(keys, openSessions(keys) + change);
  }

  private void setOpenSessions(StoreKeys keys, int count) {
    values.put(keys.openCount(), count <= 0 ? null : scratch.begin().count(count).toBytes());
  }

  private static boolean isOpen(@Nullable StoredSession stored) {
    return stored != null && stored.session() instanceof Session.Open;
  }
}
