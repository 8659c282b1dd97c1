package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.state.Snapshots;
import io.fitq.support.Pairs;
import io.fitq.user.Answer;
import io.fitq.user.AnswerLog;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Profiles and shortlists as a caller of {@link Learner} and {@link Tracker} meets them. */
class LibraryProfilesTest {
  private static final Instant THEN = Instant.parse("2020-01-01T00:00:00Z");
  private static final Settings TRACK = Settings.builder().set(Setting.RULE, Rule.TRACK).build();

  /** Far from the scale of the defaults. */
  private static final Catalog PRICES =
      Catalog.of(
          IntStream.rangeClosed(1, 9)
              .mapToObj(i -> new CatalogItem("p" + i, Item.of(0.05, 100 + 10 * i), null))
              .toList());

  @Test
  void aTrackerWithoutAResponseCanBeSaved() {
    Tracker original = Tracker.start(TRACK);
    Tracker restored =
        Tracker.resume(TRACK, Snapshots.restoreProfile(Snapshots.save(original.profile())));

    original.respond(0.5, true, THEN);
    restored.respond(0.5, true, THEN);

    assertThat(restored.profile())
        .isEqualTo(original.profile())
        .isEqualTo(
            UserModel.of(TRACK, null, THEN.toEpochMilli())
                .after(
                    "local",
                    "default",
                    Question.plain(TRACK, 0.5),
                    Answer.of(true),
                    AnswerLog.Precedents.NONE));
  }

  @Test
  void aTrackerAndALearnerAgreeOnACatalogsScale() {
    Tracker tracker = Tracker.start(Pairs.PAPER, PRICES);
    Learner learner = Learner.builder(TRACK).catalog(PRICES).start();
    assertThat(tracker.profile().estimate()).isEqualTo(150);
    assertThat(learner.profile()).isEqualTo(tracker.profile());

    for (int i = 1; i <= 9; i++) {
      Instant at = THEN.plus(Duration.ofDays(30L * i));
      tracker.respond("p" + i, i < 8, at);
      learner.respond("p" + i, i < 8, at);
    }

    assertThat(learner.profile()).isEqualTo(tracker.profile());
    assertThat(learner.profile().updatedAt()).isEqualTo(THEN.plus(Duration.ofDays(270)));
    assertThat(tracker.probability("p1")).isGreaterThan(tracker.probability("p9"));
  }

  @Test
  void aLearnerAsksFirstAtItsProfile() {
    Profile profile = new Profile("ann", "spice", 2.5, 0.3, 40, THEN, null);
    Query query = Learner.builder(Pairs.PAPER).profile(profile).start().query();

    assertThat(query)
        .extracting(Query::userId, Query::trait, Query::difficulty)
        .containsExactly("ann", "spice", 2.5);
    assertThatIllegalStateException().isThrownBy(Learner.start(Pairs.PAPER)::profile);
  }

  @Test
  void aShortlistCountsWithoutAnySetting() {
    Learner learner = Learner.start(Pairs.PAPER, PRICES, 1);
    assertThat(learner.query().itemId()).isEqualTo("p5");

    assertThat(learner.chooseFrom(List.of("p1", "unknown", "p8")).itemId()).isEqualTo("p8");
    assertThat(learner.chooseExcept(List.of("p4", "p5")).itemId()).isEqualTo("p6");
    assertThat(learner.chooseFrom(List.of("unknown")).itemId()).isNull();
    assertThatIllegalArgumentException().isThrownBy(() -> learner.respond(true));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> learner.chooseFrom(Collections.nCopies(1001, "p1")))
        .withMessageContaining("at most 1000");
    assertThatIllegalStateException()
        .isThrownBy(() -> Learner.start(TRACK).chooseExcept(List.of("p1")));
  }

  @Test
  void whatATrackerRefusesChangesNothing() {
    Tracker tracker = Tracker.start(TRACK, PRICES);
    Profile before = tracker.profile();

    assertThatIllegalArgumentException().isThrownBy(() -> tracker.respond("unknown", true));
    assertThatIllegalArgumentException().isThrownBy(() -> tracker.respond(Double.NaN, true));
    for (Instant at : List.of(Instant.MIN, Instant.ofEpochSecond(THEN.toEpochMilli()))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.respond("p1", true, at))
          .withMessageContaining("1970 to 9999");
    }
    assertThat(tracker.profile()).isEqualTo(before);
  }

  @Test
  void anItemIsNotReadAgainstARisingDirection() {
    Tracker tracker =
        Tracker.start(Settings.builder().set(Setting.DIRECTION, Direction.RISING).build());

    tracker.respond(0, true);

    assertThat(tracker.probability(2)).isGreaterThan(tracker.probability(-2));
    assertThatIllegalArgumentException().isThrownBy(() -> tracker.probability(Item.of(1, 2)));
  }

  @Test
  void anImpossibleProfileIsRefusedWhereverItEnters() {
    Profile impossible = new Profile("ann", "spice", 0, Double.NaN, 1, THEN, null);

    assertThatIllegalArgumentException().isThrownBy(() -> Tracker.resume(TRACK, impossible));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learner.builder(TRACK).profile(impossible));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Snapshots.save(impossible))
        .withMessageContaining("deviation");
  }
}
