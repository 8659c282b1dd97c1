package io.fitq.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.items.Leaderboard.Place;
import io.fitq.items.Votes.Result;
import io.fitq.model.Belief;
import io.fitq.model.ResponseModel;
import io.fitq.selection.ListedItem;
import io.fitq.selection.SelectionCriterion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LeaderboardTest {
  private LocalItems stage = stage(1, 1);

  private static LocalItems stage(double slope, double deviation) {
    ItemRules rules = ItemRules.of(ResponseModel.named("logistic"), slope, 0, deviation, false);
    return new LocalItems(new LiveItems(rules), 100_000);
  }

  private List<ItemNews> news(String first, String second, Result result) {
    return List.of(
        stage.items().find(first).vote(second, result),
        stage.items().find(second).vote(first, result.ofOpponent()));
  }

  private void vote(String first, String second, int wins, int ties, int losses) {
    for (int i = 0; i < wins + ties + losses; i++) {
      stage.apply(
          news(first, second, i < wins ? Result.WIN : i < wins + ties ? Result.TIE : Result.LOSS));
    }
  }

  private Map<String, Place> board() {
    return stage.items().leaderboard().places();
  }

  @Test
  void twoItemsDifferByTheLogOddsOfTheirVotesWithTiesAsHalves() {
    stage = stage(1, 1000);
    vote("a", "b", 65, 20, 15);

    assertThat(board().keySet()).containsExactly("a", "b");
    Place first = board().get("a");
    assertThat(first.score()).isCloseTo(Math.log(3) / 2, within(1e-5));
    assertThat(first.error()).isCloseTo(Math.sqrt(1 / (100 * 0.75 * 0.25)) / 2, within(1e-5));
    assertThat(first.votes()).isEqualTo(100);
    assertThat(board().get("b").apartFromNext()).isNull();
  }

  @Test
  void scoresAreTheSameInAnyUnits() {
    vote("a", "b", 7, 1, 2);
    Place plain = board().get("a");
    stage = stage(0.01, 100);
    vote("a", "b", 7, 1, 2);

    assertThat(board().get("a").score()).isCloseTo(plain.score(), within(1e-9));
    assertThat(board().get("a").error()).isCloseTo(plain.error(), within(1e-9));
    assertThat(board().get("a").difficulty().mean()).isCloseTo(-100 * plain.score(), within(1e-6));
  }

  @Test
  void neighboursAreToldApartByTheErrorOfTheirDifference() {
    vote("a", "b", 560, 0, 440);
    vote("c", "d", 510, 0, 490);
    vote("b", "c", 3, 0, 0);

    // The two groups have hardly met, so each score is unsure, and yet a has surely beaten b.
    assertThat(board().get("a").error())
        .isGreaterThan(board().get("a").score() - board().get("b").score());
    assertThat(board().values())
        .extracting(Place::apartFromNext)
        .containsExactly(true, false, false, null);
  }

  @Test
  void theBoardDependsNeitherOnOrderNorOnLag() {
    Random random = new Random(1);
    List<ItemNews> all = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      int first = random.nextInt(19);
      // Only neighbours meet, so that a score depends on a long chain of others.
      all.addAll(
          news("i" + first, "i" + (first + 1), random.nextInt(5) < 3 ? Result.WIN : Result.LOSS));
    }
    stage.apply(all);
    Map<String, Place> inOrder = board();
    Collections.shuffle(all, random);
    stage = stage(1, 1);
    stage.apply(all);

    assertThat(board()).isEqualTo(inOrder);
    assertThat(inOrder.get("i0").score() - inOrder.get("i19").score()).isGreaterThan(4);
    inOrder.forEach(
        (id, place) ->
            assertThat(stage.items().find(id).belief().difficulty())
                .isCloseTo(place.difficulty().mean(), within(place.error())));
  }

  @Test
  void aVoteCountsOnlyOnceBothItemsHaveIt() {
    vote("a", "b", 2, 0, 1);
    Map<String, Place> before = board();
    List<ItemNews> late = news("a", "b", Result.WIN);
    stage.apply(List.of(late.get(0), news("c", "a", Result.WIN).get(0)));

    assertThat(board()).isEqualTo(before);
    stage.apply(late.subList(1, 2));
    assertThat(board().get("b").votes()).isEqualTo(4);
  }

  @Test
  void aDeletedItemStartsAnewThoughItsOpponentsRememberIt() {
    vote("a", "b", 20, 0, 0);
    stage.apply(List.of(new ItemNews.Deletion("a")));
    assertThat(board()).isEmpty();
    vote("a", "b", 0, 0, 3);

    assertThat(board().keySet()).containsExactly("b", "a");
    assertThat(board().get("b").votes()).isEqualTo(3);
  }

  @Test
  void aBaselineWithTooManyOpponentsLosesNoVote() {
    for (int i = 0; i < 3500; i++) {
      vote("i" + i, "baseline", i % 2, 0, 1 - i % 2);
    }

    assertThat(stage.items().find("baseline").learnt().votes().meetings())
        .hasSize(Votes.MOST_OPPONENTS);
    assertThat(board().get("baseline").votes()).isEqualTo(3500);
    // So large a board has rough errors: here 1/√(1 + p·(1 − p)), with p near 0.6.
    assertThat(board().get("i3499").error()).isCloseTo(0.9, within(0.01));
    assertThat(board().get("i3499").score()).isCloseTo(0.4, within(0.01));
  }

  @Test
  void aKnownItemStaysAndAWrongHintGivesWay() {
    stage.items().list("a", new ListedItem("a", 1.0, 2.0, 0, 1, null, null, null));
    stage.items().list("b", new ListedItem("b", 1.0, 30.0, 0, 1, null, 3.0, null));
    vote("a", "b", 200, 0, 200);

    assertThat(board().get("a").difficulty().mean()).isCloseTo(2, within(1e-5));
    assertThat(board().get("b").difficulty().mean()).isCloseTo(2, within(0.05));
  }

  @Test
  void anItemThatIsListedAnewIsStillChosenByItsVotes() {
    LiveItems items = stage.items();
    vote("a", "b", 90, 0, 10);
    SelectionCriterion forAHighUser = new SelectionCriterion.Information(items.rules().model(), 2);

    items.list(List.of(ListedItem.unknown("a"), ListedItem.unknown("b")), items.rules());
    assertThat(items.listing().best(forAHighUser, 1, null, item -> true).get(0).id())
        .isEqualTo("b");
    items.list("b", ListedItem.unknown("b"));
    assertThat(items.listing().best(forAHighUser, 1, null, item -> true).get(0).item().difficulty())
        .isGreaterThan(0.5);
  }

  @Test
  void votesAndResponsesAddUpButOnlyResponsesSettleAnItem() {
    vote("a", "b", 100, 0, 100);
    assertThat(stage.items().find("a").isSettled()).isFalse();
    for (int i = 0; i < 400; i++) {
      stage.apply(List.of(stage.items().find("a").answer(i % 4 > 0, new Belief(0, 0.01))));
    }

    assertThat(board().get("a").votes()).isEqualTo(200);
    assertThat(board().get("b").difficulty().mean()).isCloseTo(-Math.log(3), within(0.2));
  }
}
