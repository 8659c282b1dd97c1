package io.fitq.state;

import io.fitq.session.Digest;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Session;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** Finds in the sessions' changelog which traits have profiles, and under which settings. */
public final class ProfileCensus {
  /** Bounds the memory. A trait that has had this many profiles at once counts as having some. */
  private static final int MOST_FOLLOWED = 10_000;

  private final SettingsTable table;
  private final Map<Bytes, byte[]> storedSettings = new HashMap<>();
  private final Map<String, Set<Long>> users = new HashMap<>();
  private final Map<String, Set<Settings>> ofSessions = new HashMap<>();

  public ProfileCensus(Traits traits) {
    this.table = new SettingsTable(traits);
  }

  /** Takes the changelog's next record. */
  public void add(byte @Nullable [] rawKey, byte @Nullable [] value) {
    if (rawKey == null || rawKey.length == 0) {
      return;
    }
    Bytes key = Bytes.wrap(rawKey);
    StoreKeys session = StoreKeys.ofSession(key);
    if (session != null) {
      boolean profiled = value != null && holdsProfile(session, value);
      Set<Long> followed = users.computeIfAbsent(session.trait(), trait -> new HashSet<>());
      if (followed.size() < MOST_FOLLOWED && profiled) {
        followed.add(Digest.of(rawKey));
      } else if (followed.size() < MOST_FOLLOWED) {
        followed.remove(Digest.of(rawKey));
      }
    } else if (value != null && StoreKeys.isSettings(key)) {
      storedSettings.put(key, value);
    }
  }

  /** Returns the traits that have a profile. */
  public Set<String> traits() {
    Set<String> traits = new TreeSet<>(users.keySet());
    traits.removeIf(trait -> users.getOrDefault(trait, Set.of()).isEmpty());
    return traits;
  }

  /**
   * Returns the settings under which a trait's profiles may have been learnt. Only an open session
   * says whose its settings are, so without one these are all that kept profiles.
   */
  public Set<Settings> settingsOf(String trait) {
    Set<Settings> found = new LinkedHashSet<>(ofSessions.getOrDefault(trait, Set.of()));
    if (found.isEmpty()) {
      for (byte[] value : storedSettings.values()) {
        try {
          found.add(table.find(Digest.of(value), key -> value));
        } catch (StoredFormatException e) {
          // The sessions that need them report it.
        }
      }
      found.removeIf(settings -> !settings.keepsProfiles());
    }
    return found;
  }

  private boolean holdsProfile(StoreKeys keys, byte[] value) {
    SessionReader reader =
        new SessionReader(
            table, key -> key.equals(keys.session()) ? value : storedSettings.get(key));
    try {
      StoredSession stored = reader.load(keys);
      if (stored == null || stored.profile() == null) {
        return false;
      }
      if (stored.session() instanceof Session.Open open) {
        ofSessions
            .computeIfAbsent(keys.trait(), trait -> new LinkedHashSet<>())
            .add(open.header().traitSettings());
      }
      return true;
    } catch (StoredFormatException e) {
      // A profile can outlast damage to its session.
      return true;
    }
  }
}
