package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.support.LogisticUser;
import io.fitq.user.AnswerLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a repeated answer and a late one do to a profile. */
class ResponseWeightsTest {
  private static final Settings TRACK = Fixtures.settings("rule=track priorDeviation=1");
  private static final Instant THEN = Instant.parse("2024-01-01T00:00:00Z");
  private static final Catalog ITEMS =
      Catalog.of(
          IntStream.range(0, 100)
              .mapToObj(i -> new CatalogItem("q" + i, Item.of(1, 0), null))
              .toList());

  private record Answer(double difficulty, boolean yes, Instant at) {}

  @Test
  void aHundredReplaysSayLessThanTwoItems() {
    Profile replayed = afterYeses(100, 0, Duration.ofMinutes(1));

    assertThat(replayed.responses()).isEqualTo(100);
    assertThat(replayed.estimate())
        .isStrictlyBetween(
            afterYeses(1, 1, Duration.ZERO).estimate(), afterYeses(2, 1, Duration.ZERO).estimate());
    assertThat(replayed.deviation()).isLessThan(afterYeses(1, 1, Duration.ZERO).deviation());
  }

  @Test
  void aRepeatCountsInFullAfterADay() {
    assertThat(afterYeses(10, 0, Duration.ofDays(1)))
        .isEqualTo(afterYeses(10, 1, Duration.ofDays(1)));
  }

  @Test
  void aRepeatCountsInFullIfFitqAskedForIt() {
    Learner learner = Learner.start(TRACK, Catalog.of(ITEMS.items().subList(0, 1)), 1);
    for (int i = 0; i < 10; i++) {
      learner.respond(true, THEN);
    }

    assertThat(learner.profile().estimate())
        .isCloseTo(afterYeses(10, 1, Duration.ZERO).estimate(), within(1e-12));
  }

  /** Taken as they come, the newest first, these histories end up 1.2 too low on average. */
  @ParameterizedTest
  @ValueSource(strings = {"newest first", "shuffled", "the last day first"})
  void aHistoryGivesAboutTheSameProfileInAnyOrder(String order) {
    SplittableRandom random = new SplittableRandom(3);
    double bias = 0;
    for (int user = 0; user < 100; user++) {
      List<Answer> history = new ArrayList<>();
      for (int day = 0; day < 120; day++) {
        double shown = random.nextDouble(-2, 2);
        boolean yes = new LogisticUser(-1.2 + day / 50.0, random).saysYes(shown);
        history.add(new Answer(shown, yes, THEN.plus(Duration.ofDays(2L * day))));
      }
      bias -= estimate(history) / 100;
      switch (order) {
        case "newest first" -> Collections.reverse(history);
        case "shuffled" -> Collections.shuffle(history, new Random(user));
        default -> Collections.rotate(history, 1);
      }
      bias += estimate(history) / 100;
    }

    assertThat(bias).isCloseTo(0, within(0.25));
  }

  @Test
  void plainAnswersOfOneMinuteAreEachCountedAsLater() {
    AnswerLog log = AnswerLog.EMPTY;
    for (int i = 0; i < 2500; i++) {
      log = log.plus(i == 7 ? "item" : null, THEN.toEpochMilli());
    }

    assertThat(log.entries().entries()).hasSize(5);
    assertThat(log.precedents(null, THEN.minusSeconds(60).toEpochMilli()).later()).isEqualTo(2500);
  }

  private static double estimate(List<Answer> history) {
    Tracker tracker = Tracker.start(TRACK);
    history.forEach(answer -> tracker.respond(answer.difficulty, answer.yes, answer.at));
    return tracker.profile().estimate();
  }

  private static Profile afterYeses(int count, int itemStride, Duration pause) {
    Tracker tracker = Tracker.start(TRACK, ITEMS);
    for (int i = 0; i < count; i++) {
      tracker.respond("q" + i * itemStride, true, THEN.plus(pause.multipliedBy(i)));
    }
    return tracker.profile();
  }
}
