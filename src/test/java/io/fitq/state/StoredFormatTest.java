package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.UserState;
import io.fitq.support.Pairs;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class StoredFormatTest {
  private static final String STORIES = "io.fitq.state.Story#ALL";
  private static final String LATER_STORIES = "io.fitq.state.Story#SECOND";
  private static final String LATEST_STORIES = "io.fitq.state.Story#THIRD";

  /** The fixture was computed on one kind of processor, and exp may round otherwise on another. */
  private static final Comparator<Double> NEAR =
      Comparator.nullsFirst((a, b) -> Math.abs(a - b) < 1e-7 ? 0 : a.compareTo(b));

  @ParameterizedTest
  @FieldSource({STORIES, LATER_STORIES, LATEST_STORIES})
  void storingAfterEveryEventChangesNothing(Story story) {
    MemoryStore store = new MemoryStore();
    Settings settings = story.settings();
    List<Output> expected = story.uninterrupted();

    for (int number = 0; number < expected.size(); number++) {
      assertThat(store.apply(story.userId(), settings, story.event(number)))
          .isEqualTo(expected.get(number));
    }
  }

  @ParameterizedTest
  @FieldSource({STORIES, LATER_STORIES, LATEST_STORIES})
  void eachVersionOpensAndEndsAsItWouldHave(Story story) {
    MemoryStore store = MemoryStore.of(Story.fixture(story.version()));
    List<Output> expected = story.uninterrupted();
    int stored = Math.min(story.stored(), expected.size());

    Session session = store.sessions.load(story.userId(), Story.TRAIT).session();
    assertNear(
        session instanceof Session.Open open ? open.query() : ((Session.Ended) session).estimate(),
        expected.get(stored - 1),
        // The stored query keeps its progress, which rule robust has since come to reckon anew.
        story.settings().drawsItsQuestions() ? List.of("progress") : List.of());
    if (stored > 1) {
      Output repeat = store.apply(story.userId(), null, story.event(stored - 1));
      assertThat(((Refusal) repeat).reason()).isEqualTo(Refusal.Reason.DUPLICATE);
    }
    // Where no profile needs them, the trait has no settings any more: the session brings its own.
    for (int number = stored; number < expected.size(); number++) {
      assertNear(
          store.apply(
              story.userId(),
              story.settings().keepsProfiles() ? story.settings() : null,
              story.event(number)),
          expected.get(number),
          List.of());
    }
  }

  @ParameterizedTest
  @FieldSource(LATEST_STORIES)
  void versionThreeKeepsEveryEventIdAndAnswer(Story story) {
    MemoryStore store = MemoryStore.of(Story.fixture(3));
    UserState played =
        Story.played(List.of(story)).sessions.load(story.userId(), Story.TRAIT).state();

    assertThat(
            store.sessions.load(story.userId(), Story.TRAIT).state().answers().entries().entries())
        .isEqualTo(played.answers().entries().entries());
    int stored = Math.min(story.stored(), story.uninterrupted().size());
    for (int number = 1; number < stored; number++) {
      Output repeat = store.apply(story.userId(), story.settings(), story.event(number));
      assertThat(((Refusal) repeat).reason()).isEqualTo(Refusal.Reason.DUPLICATE);
    }
  }

  @Test
  void versionTwoKeepsProfilesWithAndWithoutASession() {
    MemoryStore store = MemoryStore.of(Story.fixture(2));
    Estimate result =
        ((Session.Ended) store.sessions.load("certified before", Story.TRAIT).session()).estimate();

    StoredSession alone = store.sessions.load("only a profile", Story.TRAIT);

    assertThat(alone.session()).isNull();
    assertThat(alone.profile().responses()).isEqualTo(result.responses());
    assertThat(alone.profile().certificate())
        .isEqualTo(
            new Profile.Certificate(
                result.sessionId(), result.estimate(), 1, 0.05, result.endedAt()));
  }

  @ParameterizedTest
  @CsvSource({"365d, 364, 365", "730d, 729, 730", "never, 5000, 400000"})
  void aProfileOfVersionTwoGoesByTodaysRetention(String retention, int keptAt, int goneAt) {
    Settings today = Pairs.trait("profileRetention=" + retention).build();
    MemoryStore fixture = MemoryStore.of(Story.fixture(2));
    SessionStore store =
        new SessionStore(fixture.bytes, new SettingsTable(Traits.of(Map.of("*", today))), 0);

    for (int day : List.of(keptAt, goneAt)) {
      long time = MemoryStore.NOW + Duration.ofDays(day).toMillis();
      assertThat(store.age(store.load("only a profile", Story.TRAIT), null, time, time))
          .isEqualTo(day == goneAt);
    }
  }

  @Test
  void anEndlessSessionKeepsOnlyItsLatestItems() {
    MemoryStore store = MemoryStore.of(Story.fixture(2));
    Session.Open open = (Session.Open) store.sessions.load("shown around", Story.TRAIT).session();
    String chunks =
        HexFormat.of()
            .formatHex(
                new StoreKeys("shown around", Story.TRAIT)
                    .chunksPrefix(StoreKeys.USED_ITEMS)
                    .get());

    assertThat(open.tally().usedItems().size()).isEqualTo(89);
    assertThat(open.tally().usedItems().all()).hasSize(32 + 89 % 16);
    assertThat(store.dump()).filteredOn(line -> line.startsWith(chunks)).hasSize(2);
  }

  @Test
  void versionOneKeepsItsTimersCountsAndWatermarks() {
    MemoryStore store = MemoryStore.of(Story.fixture(1));

    assertThat(store.sessions.due(MemoryStore.NOW, 100)).isEmpty();
    assertThat(store.sessions.due(2 * MemoryStore.NOW, 100))
        .extracting(SessionStore.Due::userId)
        .containsExactlyInAnyOrderElementsOf(Story.ALL.stream().map(Story::userId).toList());
    assertThat(store.sessions.openSessions("paper")).isEqualTo(1);
    assertThat(store.sessions.openSessions("certified")).isZero();
    assertThat(store.sessions.load("paper", Story.TRAIT).lastEvent())
        .isEqualTo(new Place(-7, 0, 60));
    assertThat(store.sessions.hasHandled(new Place(-7, 1, 59), null)).isTrue();
    assertThat(store.sessions.hasHandled(new Place(-7, 1, 5000), null)).isFalse();
  }

  @Test
  void forgettingEveryoneLeavesOnlySettingsAndWatermarks() {
    MemoryStore store = MemoryStore.of(Story.fixture(1));

    Story.ALL.forEach(story -> store.sessions.forget(story.userId(), Traits.ANY, erased -> {}));

    assertThat(store.dump()).isNotEmpty().allMatch(line -> line.matches("0[34].*"));
  }

  @Test
  void newerVersionIsRefusedAndLeftAsItIs() {
    MemoryStore store = MemoryStore.of(Story.fixture(1));
    Bytes key = new StoreKeys("paper", Story.TRAIT).session();
    store.bytes.get(key)[0] = FormatVersion.NEWEST + 1;
    List<String> before = store.dump();

    assertThatThrownBy(
            () -> store.apply("paper", Pairs.PAPER, Event.of(Event.Type.START, Story.TRAIT)))
        .isInstanceOf(StoredFormatException.class)
        .hasMessageContainingAll("format version " + (FormatVersion.NEWEST + 1), "left untouched");
    assertThatThrownBy(() -> store.sessions.forget("paper", Traits.ANY, erased -> {}))
        .isInstanceOf(StoredFormatException.class);
    assertThat(store.dump()).isEqualTo(before);
  }

  private static void assertNear(Output actual, Output expected, List<String> ignored) {
    assertThat(actual)
        .usingRecursiveComparison()
        .ignoringFields(ignored.toArray(String[]::new))
        .withComparatorForType(NEAR, Double.class)
        .isEqualTo(expected);
  }
}
