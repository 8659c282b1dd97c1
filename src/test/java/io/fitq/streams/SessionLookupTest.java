package io.fitq.streams;

import static io.fitq.step.Event.DEFAULT_TRAIT;
import static io.fitq.support.OpenSessions.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.session.Traits;
import io.fitq.state.Place;
import io.fitq.state.SessionReader;
import io.fitq.state.SessionStore;
import io.fitq.state.SettingsTable;
import io.fitq.state.StoredFormatException;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.UserState;
import io.fitq.support.OpenSessions;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The stream thread commits between a look-up's read of a session and that of its history. */
class SessionLookupTest {
  private final KeyValueStore<Bytes, byte[]> bytes = new InMemoryKeyValueStore("test");
  private final SettingsTable settings = new SettingsTable(Traits.of(Map.of()));
  private final SessionStore store = new SessionStore(bytes, settings, 0);
  private final Session.Open open = OpenSessions.after(40);

  @BeforeEach
  void storeASession() {
    save(open);
    // The first load fetches the settings too, which would shift the count of reads.
    store.load(USER, DEFAULT_TRAIT);
  }

  @Test
  void aSessionThatEndsGivesItsResult() {
    Session found = found(readAround(() -> save(Sessions.expire(open, 0))));
    assertThat(found).isInstanceOf(Session.Ended.class);
  }

  @Test
  void aSessionThatIsReplacedNeverGetsItsSuccessorsHistory() {
    Session.Open next = OpenSessions.after(50);
    Session found =
        found(
            readAround(
                () -> {
                  save(Sessions.expire(open, 0));
                  save(next);
                }));
    assertThat(found.sessionId()).isEqualTo(next.sessionId());
    store.forget(USER, DEFAULT_TRAIT, erased -> {});
    assertThat(((Session.Open) found).tally().history().all()).hasSize(50);
  }

  @Test
  void aUserWhoIsForgottenIsAbsent() {
    assertThat(readAround(() -> store.forget(USER, DEFAULT_TRAIT, erased -> {})))
        .isInstanceOf(SessionLookup.Absent.class);
  }

  @Test
  void aChunkThatIsReallyMissingIsReported() {
    AtomicInteger reads = new AtomicInteger();
    SessionReader reader =
        new SessionReader(settings, key -> reads.incrementAndGet() == 2 ? null : bytes.get(key));
    assertThat(SessionLookup.read(reader, USER, DEFAULT_TRAIT))
        .isInstanceOf(SessionLookup.Damaged.class);
  }

  @Test
  void aNewerFormatIsNotDamage() {
    SessionReader reader = new SessionReader(settings, key -> new byte[] {99});
    assertThatThrownBy(() -> SessionLookup.read(reader, USER, DEFAULT_TRAIT))
        .isInstanceOf(StoredFormatException.class);
  }

  @Test
  void aStoreThatFailsIsNotDamage() {
    IllegalStateException closed = new IllegalStateException("closed");
    assertThatThrownBy(
            () ->
                readAround(
                    () -> {
                      throw closed;
                    }))
        .isSameAs(closed);
  }

  private SessionLookup.Answer readAround(Runnable commit) {
    AtomicInteger reads = new AtomicInteger();
    SessionReader reader =
        new SessionReader(
            settings,
            key -> {
              if (reads.incrementAndGet() == 2) {
                commit.run();
              }
              return bytes.get(key);
            });
    return SessionLookup.read(reader, USER, DEFAULT_TRAIT);
  }

  private void save(Session session) {
    store.save(
        USER,
        DEFAULT_TRAIT,
        store.load(USER, DEFAULT_TRAIT),
        UserState.of(session, null),
        new Place(0, 0, 0),
        0);
  }

  private static Session found(SessionLookup.Answer answer) {
    return ((SessionLookup.Found) answer).session();
  }
}
