package io.fitq.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.ListedItem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The item's pure step. */
class ItemTallyTest {
  private final SplittableRandom random = new SplittableRandom(1);
  private ItemRules rules = ItemRules.of(ResponseModel.named("logistic"), 1, 0, 1, true);
  private ListedItem row = ListedItem.unknown("x");

  @ParameterizedTest
  @CsvSource({
    "logistic, 1, 0, 0",
    "logistic, 1, 0, 0.25",
    "logistic, 0.002, 2000000, 0",
    "logistic, 40, 0.5, 0",
    "probit, 1, 0, 0",
    "algebraic-2, 1, 0, 0"
  })
  void itFindsTheCurveOnAnyScaleAndItsErrorsAreHonest(
      String model, double slope, double centre, double floor) {
    rules = ItemRules.of(ResponseModel.named(model), slope, centre, 1 / slope, true);
    row = new ListedItem("x", null, null, floor, 1, null, null, null);
    double slopeSquares = 0;
    double difficultySquares = 0;
    for (int run = 0; run < 40; run++) {
      Item truth =
          new Item(
              slope * random.nextDouble(0.6, 1.5),
              centre + random.nextGaussian() / slope,
              floor,
              1);
      ItemBelief belief = learn(null, answers(truth, 1024)).learnt().belief();
      assertThat(belief.doubt()).isLessThan(0.3);
      slopeSquares += Math.pow((belief.slope() - truth.slope()) / belief.slopeError(), 2);
      difficultySquares +=
          Math.pow((belief.difficulty() - truth.difficulty()) / belief.difficultyError(), 2);
    }
    assertThat(Math.sqrt(slopeSquares / 40)).isBetween(0.6, 1.4);
    assertThat(Math.sqrt(difficultySquares / 40)).isBetween(0.6, 1.4);
  }

  @Test
  void theOrderOfTheAnswersDoesNotMatter() {
    List<ItemNews.Answer> answers = answers(Item.of(1.4, -1), 1024);
    ItemBelief shuffled = learn(null, answers).learnt().belief();
    answers.sort((one, other) -> Double.compare(one.user().mean(), other.user().mean()));
    ItemBelief sorted = learn(null, answers).learnt().belief();

    assertThat(sorted.slope()).isCloseTo(shuffled.slope(), within(0.005));
    assertThat(sorted.difficulty()).isCloseTo(shuffled.difficulty(), within(0.005));
  }

  @Test
  void anItemThatRunsBackwardsIsReportedAndKeepsAPositiveSlope() {
    List<ItemNews.Answer> answers =
        answers(Item.of(1, 0), 512).stream()
            .map(answer -> blank().answer(!answer.yes(), answer.user()))
            .toList();

    LearntItem learnt = learn(null, answers).learnt();

    assertThat(learnt.backwards()).isTrue();
    assertThat(learnt.belief().slope()).isEqualTo(0.25);
    assertThat(learnt.belief().doubt()).isLessThan(LiveItem.MOST_DOUBT);
    assertThat(LiveItem.of("x", row, learnt, null, rules).isSettled()).isFalse();
    assertThat(learn(null, answers(Item.of(0.4, 0), 512)).learnt().backwards()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3, -40, 1e9})
  void anItemThatEverybodyLikesStaysFiniteAndBelowItsUsers(double mean) {
    ItemNews.Answer yes = blank().answer(true, new Belief(mean, 0.1));

    ItemBelief belief = learn(null, Collections.nCopies(5000, yes)).learnt().belief();

    assertThat(belief.difficulty()).isBetween(-60.0, Math.min(1, Math.max(-31, mean)));
    assertThat(belief.slope()).isBetween(0.25, 4.0);
  }

  @Test
  void anItemThatChangesIsFollowedAndItsCountStaysExact() {
    ItemTally tally = learn(null, answers(Item.of(1, -1), 20_000));

    tally = learn(tally, answers(Item.of(1, 1), 12_001));

    assertThat(tally.learnt().belief().difficulty()).isCloseTo(1, within(0.15));
    assertThat(tally.learnt().answers()).isEqualTo(32_001);
    assertThat(tally.counts().total()).isBetween(2048, 4096);
  }

  @Test
  void aStartingBeliefCountsForAsMuchAsItsErrorsSay() {
    List<Double> learnt = new ArrayList<>();
    for (double error : List.of(0.01, 0.3, 2.0)) {
      row = new ListedItem("x", 1.0, 1.0, 0, 1, 0.0, error, null);
      learnt.add(learn(null, answers(Item.of(1, 0), 48)).learnt().belief().difficulty());
    }

    assertThat(learnt.get(0)).isCloseTo(1, within(0.02));
    assertThat(learnt.get(1)).isCloseTo(0.5, within(0.3));
    assertThat(learnt.get(2)).isCloseTo(0, within(0.5));
  }

  @Test
  void aSecondLookMovesAResponseAndAddsNone() {
    Belief was = new Belief(0, 1);
    Belief now = new Belief(2, 0.1);
    ItemTally first = ItemTally.step(null, blank().answer(true, was), rules);
    ItemNews look = new ItemNews.SecondLook("x", true, was, now);

    ItemTally moved = ItemTally.step(first, look, rules);

    assertThat(moved.counts().triples())
        .isEqualTo(ItemTally.step(null, blank().answer(true, now), rules).counts().triples());
    assertThat(moved.learnt().answers()).isOne();
    assertThat(ItemTally.step(moved, look, rules).counts()).isSameAs(moved.counts());
    assertThat(ItemTally.step(null, look, rules)).isNull();
  }

  @Test
  void theFlattenedCurveGivesTheChanceAveragedOverTheItemsErrors() {
    ItemBelief belief = new ItemBelief(1.2, -1, 0.25, 0.6, 0.5);
    Belief user = new Belief(0.7, 0.4);
    double chance = 0;
    for (int draw = 0; draw < 100_000; draw++) {
      double one = random.nextGaussian();
      double other = 0.5 * one + Math.sqrt(0.75) * random.nextGaussian();
      double theta = random.nextGaussian(0.7, Math.sqrt(0.4));
      double gap = (1.2 + 0.25 * one) * (theta + 1) - 1.2 * 0.6 * other;
      chance += 1e-5 / (1 + Math.exp(-gap));
    }

    Item curve =
        LiveItem.of("x", row, new LearntItem(belief, 9, false), null, rules).curveFor(user);

    assertThat(user.chance(rules.model(), curve)).isCloseTo(chance, within(0.005));
    assertThat(user.chance(rules.model(), Item.of(1.2, -1))).isGreaterThan(chance + 0.01);
  }

  private LiveItem blank() {
    return LiveItem.of("x", row, null, null, rules);
  }

  /** The users' values are known only roughly, as in a profile. */
  private List<ItemNews.Answer> answers(Item truth, int count) {
    List<ItemNews.Answer> answers = new ArrayList<>();
    double unit = 1 / rules.slope();
    while (answers.size() < count) {
      double mean = random.nextGaussian(rules.centre(), 0.85 * unit);
      double theta = random.nextGaussian(mean, 0.5 * unit);
      boolean yes = random.nextDouble() < rules.model().probability(truth, theta);
      answers.add(blank().answer(yes, new Belief(mean, 0.25 * unit * unit)));
    }
    return answers;
  }

  private ItemTally learn(ItemTally from, List<ItemNews.Answer> answers) {
    ItemTally tally = from;
    for (ItemNews answer : answers) {
      tally = ItemTally.step(tally, answer, rules);
    }
    return tally;
  }
}
