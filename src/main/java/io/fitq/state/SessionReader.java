package io.fitq.state;

import static io.fitq.state.StoredFormatException.damaged;

import io.fitq.session.Profile;
import io.fitq.step.Session;
import io.fitq.step.UserState;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Loads sessions from one partition's store, for one thread. A history is fetched when it is first
 * asked for, so damage may show only while a session is in use.
 */
public final class SessionReader {
  private final Function<Bytes, byte @Nullable []> store;
  private final SessionLayout layout;
  private @Nullable RuntimeException storeFailure;
  private boolean readAlteredSettings;

  public SessionReader(SettingsTable settings, Function<Bytes, byte @Nullable []> store) {
    this.store = store;
    this.layout = new SessionLayout(settings, this::fetch);
  }

  /** Returns the stored session, or null; throws {@link StoredFormatException} if it is unknown. */
  public @Nullable StoredSession load(String userId, String trait) {
    return load(new StoreKeys(userId, trait));
  }

  /** Returns the stored profile, or null. It is spared any damage to the session beside it. */
  public @Nullable Profile loadProfile(String userId, String trait) {
    return loadWithoutSession(userId, trait).profile();
  }

  /** Returns the user's state without the session, and so spared any damage to that. */
  public UserState loadWithoutSession(String userId, String trait) {
    StoredSession rest = loadWithoutSession(new StoreKeys(userId, trait));
    return rest == null ? UserState.NONE : rest.state();
  }

  /** Reads all that a session keeps under other keys, and so finds any damage there. */
  public void readLogs(Session.Open open) {
    use(() -> open.tally().history().all());
    use(() -> open.tally().usedItems().all());
  }

  /**
   * Runs work on a stored session that writes nothing. Values carry no checksum, so damaged ones
   * may decode and only then break the work: any failure but the store's own counts as damage.
   */
  public <T> T use(Supplier<T> work) {
    try {
      return work.get();
    } catch (StoredFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      throw e.equals(storeFailure) ? e : damaged("a session's values do not fit together", e);
    }
  }

  @Nullable StoredSession load(StoreKeys keys) {
    byte[] value = store.apply(keys.session());
    return value == null ? null : use(() -> decode(keys, value));
  }

  @Nullable StoredSession loadWithoutSession(StoreKeys keys) {
    byte[] value = store.apply(keys.session());
    return value == null
        ? null
        : ValueReader.versioned(value, in -> layout.readWithoutSession(keys, in));
  }

  SessionLayout layout() {
    return layout;
  }

  private StoredSession decode(StoreKeys keys, byte[] value) {
    readAlteredSettings = false;
    StoredSession stored;
    try {
      stored = ValueReader.versioned(value, in -> layout.read(keys, in));
    } catch (StoredFormatException e) {
      // Garbled text looks like a later release's setting, but no longer has its fingerprint.
      throw readAlteredSettings ? damaged("a session's settings have been altered") : e;
    }
    // Ending a session deletes as many chunks as these sizes say.
    Session session = stored.session();
    if (session != null
        && Math.max(stored.responses().size(), stored.usedItems().size()) > session.step()) {
      throw damaged("a session has more responses than steps");
    }
    return stored;
  }

  private byte @Nullable [] fetch(Bytes key) {
    byte[] value;
    try {
      value = store.apply(key);
    } catch (RuntimeException e) {
      storeFailure = e;
      throw e;
    }
    if (value != null && StoreKeys.isSettings(key) && !StoreKeys.isFingerprintOf(key, value)) {
      StoredFormatException.refuseNewer(value);
      readAlteredSettings = true;
    }
    return value;
  }
}
