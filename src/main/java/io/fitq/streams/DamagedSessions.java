package io.fitq.streams;

import io.fitq.state.Repair;
import io.fitq.state.StoredFormatException;
import io.fitq.step.Event;
import io.fitq.wire.PlainJson;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sessions that one run of a task has found damaged. Not every event would meet the damage, so
 * they are remembered: all their events are then rejected alike, and each is reported once. Nothing
 * of this is stored, since restoring the store from its changelog may cure them.
 */
final class DamagedSessions {
  private static final Logger LOG = LoggerFactory.getLogger(DamagedSessions.class);

  /** Bounds the heap. A session that drops out is found again when its damage is next met. */
  private static final int REMEMBERED = 10_000;

  private record Name(String userId, String trait) {}

  private final Set<Name> known = new LinkedHashSet<>();
  private final Observer observer;

  DamagedSessions(Observer observer) {
    this.observer = observer;
  }

  boolean contains(String userId, String trait) {
    return !known.isEmpty() && known.contains(new Name(userId, trait));
  }

  /** Returns the result of work that writes nothing, or null if it found the session damaged. */
  <T> @Nullable T attempt(String userId, String trait, Supplier<@Nullable T> work) {
    try {
      return work.get();
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      add(new Name(userId, trait), e);
      return null;
    }
  }

  void cleared(String userId, String trait) {
    known.remove(new Name(userId, trait));
  }

  void forgotten(String userId, Event forget) {
    known.removeIf(name -> name.userId().equals(userId) && forget.erases(name.trait()));
  }

  void repaired(Repair repair) {
    LOG.warn("Repaired a damaged {} record in the session store", repair);
    observer.repaired(repair);
    if (repair == Repair.SETTINGS) {
      // The sessions that share those settings can be read again.
      known.clear();
    }
  }

  private void add(Name name, StoredFormatException damage) {
    if (!known.add(name)) {
      return;
    }
    if (known.size() > REMEMBERED) {
      known.remove(known.iterator().next());
    }
    // As JSON, so that no id and no garbled byte can forge a line of the log.
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("userId", name.userId());
    fields.put("trait", name.trait());
    fields.put("problem", damage.getMessage());
    Throwable cause = damage.getCause();
    if (cause != null) {
      StackTraceElement[] trace = cause.getStackTrace();
      fields.put("cause", trace.length == 0 ? cause.toString() : cause + " at " + trace[0]);
    }
    LOG.error("A session is damaged, and waits for START or FORGET: {}", PlainJson.of(fields));
    observer.damagedSession();
  }
}
