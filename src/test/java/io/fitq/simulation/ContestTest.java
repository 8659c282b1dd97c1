package io.fitq.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Item;
import io.fitq.session.Settings;
import io.fitq.simulation.Contest.Stage;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ContestTest {
  private static final Settings TRAIT = Pairs.trait("rule=track learnItems=true ask=pairs").build();

  private static Stage last(Contest contest) {
    SplittableRandom items = new SplittableRandom(1);
    SplittableRandom voters = new SplittableRandom(2);
    return Stage.mean(
        Stream.generate(() -> contest.run(MadeUp.items(TRAIT, 50, items), voters, () -> {}).get(4))
            .limit(12)
            .toList());
  }

  @Test
  void errorsAreHonestAndChosenPairsLearnTheTopSooner() {
    Stage chosen = last(new Contest(TRAIT, Behaviour.FAITHFUL, 70, 10));
    Stage random = last(new Contest(TRAIT, Behaviour.FAITHFUL, 100, 10).atRandom());

    assertThat(chosen.votes()).isEqualTo(700);
    assertThat(chosen.coverage()).isBetween(0.87, 0.93);
    assertThat(random.coverage()).isBetween(0.87, 0.93);
    assertThat(chosen.squaredErrorAtTop()).isLessThan(random.squaredErrorAtTop());
  }

  @Test
  void theShareOfVotesIsReadOffBetweenTwoStages() {
    List<Stage> stages = List.of(new Stage(100, 0, 0.1, 0, 0), new Stage(400, 0, 0.025, 0, 0));

    assertThat(Contest.shareToReach(0.05, stages)).isCloseTo(0.5, within(1e-12));
    assertThat(Contest.shareToReach(0.01, stages)).isNaN();
  }

  @Test
  void aSimulatedRatingAgreesWithItsYesAndUsesTheWholeScale() {
    Settings stars = Pairs.trait("rule=track ratings=1,5 yesFrom=4").build();
    Respondent user = new Respondent(stars, Behaviour.FAITHFUL, new SplittableRandom(1));
    List<Event> events =
        Stream.generate(() -> user.event("i", Item.of(1, 0), 0)).limit(4000).toList();
    Map<Double, Long> counts =
        events.stream().collect(Collectors.groupingBy(Event::rating, Collectors.counting()));

    assertThat(events).allMatch(event -> event.problem(stars, 0) == null);
    assertThat(counts).containsOnlyKeys(1.0, 2.0, 3.0, 4.0, 5.0);
    assertThat(counts.get(4.0) + counts.get(5.0)).isBetween(1900L, 2100L);
  }
}
