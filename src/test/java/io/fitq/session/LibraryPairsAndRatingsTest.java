package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.state.Snapshots;
import io.fitq.support.Pairs;
import java.util.List;
import org.junit.jupiter.api.Test;

class LibraryPairsAndRatingsTest {
  private static final Settings STARS =
      Pairs.trait("rule=track ratings=1,5 yesFrom=4 driftPerDay=0").build();
  private static final Catalog DISHES =
      Catalog.of(
          List.of(dish("broth", 0, "soup"), dish("chili", 1, "hot"), dish("curry", 1, "hot")));

  private static CatalogItem dish(String id, double difficulty, String tag) {
    return new CatalogItem(id, Item.of(1, difficulty), null, Description.of(List.of(tag)));
  }

  @Test
  void aTrackerAndALearnerLearnTheSameFromRatingsAndPairs() {
    Tracker tracker = Tracker.start(STARS, DISHES);
    Learner learner = Learner.start(STARS, DISHES, 1);
    double before = tracker.preference("curry", "broth");
    tracker.prefer("chili", "broth");
    learner.prefer("chili", "broth");
    assertThat(tracker.preference("curry", "broth")).isGreaterThan(before + 0.03);
    tracker.tie("curry", "broth");
    learner.tie("curry", "broth");
    tracker.rate("curry", 5);
    learner.rate("curry", 5);

    assertThat(tracker.profile().estimate()).isPositive().isEqualTo(learner.profile().estimate());
    assertThat(tracker.profile().tastes()).isEqualTo(learner.profile().tastes());
    assertThat(tracker.preference("curry", "broth") + tracker.preference("broth", "curry"))
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void aLearnerAsksThePairThatSaysMostAboutItsUserAndKeepsItWhenSaved() {
    Settings pairs = Pairs.trait("rule=track catalog=true ask=pairs").build();
    // The two that are closest and best have the same tag, so a vote on them would say nothing.
    Catalog menu =
        Catalog.of(
            List.of(dish("broth", 2, "soup"), dish("chili", 0, "hot"), dish("curry", 0.1, "hot")));
    Learner learner = Learner.start(pairs, menu, 1);
    Learner restored = Snapshots.restoreLearner(Snapshots.save(learner), menu);

    assertThat(List.of(learner.query().itemId(), learner.query().versus()))
        .containsOnly("broth", "curry");
    assertThat(restored.query()).isEqualTo(learner.query());
    restored.tie();
    assertThat(restored.profile().tastes()).hasSize(2);
    assertThat(List.of(restored.query().itemId(), restored.query().versus()))
        .containsOnly("broth", "chili");
  }

  @Test
  void aRecommenderRanksItemsByEverybodysVotes() {
    Recommender board = Recommender.start(Settings.defaults());
    for (int voter = 0; voter < 20; voter++) {
      board.prefer("v" + voter, "b", "a");
      board.tie("v" + voter, "a", "c");
    }

    assertThat(board.leaderboard()).extracting(Standing::itemId).containsExactly("b", "c", "a");
    assertThat(board.leaderboard())
        .extracting(Standing::apartFromNext)
        .containsExactly(true, false, false);
  }

  @Test
  void whatTheServiceWouldRejectThrowsAndChangesNothing() {
    Tracker tracker = Tracker.start(STARS, DISHES);
    Tracker certifying = Tracker.start(Pairs.PAPER, DISHES);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.rate("curry", 6))
        .withMessageContaining("from 1 to 5");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.tie("curry", "curry"))
        .withMessageContaining("itself");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.tie("curry", "tea"))
        .withMessageContaining("'tea'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certifying.tie("curry", "broth"))
        .withMessageContaining("rule track");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Learner.start(STARS, DISHES, 1).tie())
        .withMessageContaining("needs a pair");
    assertThat(tracker.profile().responses()).isZero();
  }
}
