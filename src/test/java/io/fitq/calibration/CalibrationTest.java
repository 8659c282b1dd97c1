package io.fitq.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.calibration.ItemCalibration.SetAside;
import io.fitq.model.Item;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CalibrationTest {
  private static final Runnable UNWATCHED = () -> {};

  private final Random random = new Random(7);
  private CurveShape shape = CurveShape.PLAIN;

  @ParameterizedTest
  @CsvSource({
    "1, 0.5, 0, 1",
    "5, 1, 0, 1",
    "170, 1, 0, 1",
    "170, 0, 0, 1",
    "4000, 0.6, 0, 1",
    "30, 0.6, 0.5, 1",
    "170, 0.3, 0.25, 0.9",
    "1000, 0.8, 0.25, 0.9"
  })
  void integratesAsAVeryFineGridDoes(int answers, double shareOfYes, double floor, double ceiling) {
    shape = new CurveShape(false, floor, ceiling);
    Posterior posterior = new Posterior();
    double[] logWeights = new double[2001];
    for (int i = 0; i < answers; i++) {
      Item item = Item.of(0.5 + 2 * random.nextDouble(), random.nextGaussian());
      boolean yes = random.nextDouble() < shareOfYes;
      posterior.add(item.slope(), -item.slope() * item.difficulty(), yes, shape);
      for (int node = 0; node < logWeights.length; node++) {
        double part = 1 / (1 + Math.exp((yes ? -1 : 1) * item.gap(node * 0.01 - 10)));
        logWeights[node] += Math.log((yes ? floor : 1 - ceiling) + (ceiling - floor) * part);
      }
    }
    double found = posterior.integrate(3);
    double ratio = 0;
    for (int node = 0; node < logWeights.length; node++) {
      double theta = node * 0.01 - 10;
      ratio += 0.01 * Math.exp(logWeights[node] - theta * theta / 2 - found);
    }
    assertThat(ratio / Math.sqrt(2 * Math.PI)).isCloseTo(1, within(1e-3));
  }

  /** Errors in units of their standard errors should have a mean square near 1. */
  @ParameterizedTest
  @CsvSource({"600, 15, 1, 12, 0", "4000, 60, 0.1, 3, 0", "1500, 30, 1, 6, 0.25"})
  void recoversItemsWithinTheirStandardErrors(
      int people, int items, double density, int logs, double floor) {
    shape = new CurveShape(false, floor, 1);
    DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
    DoubleSummaryStatistics difficulties = new DoubleSummaryStatistics();
    for (int log = 0; log < logs; log++) {
      List<Item> truth = items(items, 0.8, 2);
      ItemCalibration fit = fit(answers(truth, people, 1, density), ItemModel.TWO_PARAMETER);
      assertThat(fit.converged()).isTrue();
      for (Fitted one : fit.items()) {
        Item real = truth.get(Integer.parseInt(one.id()));
        slopes.accept(Math.pow((one.item().slope() - real.slope()) / one.slopeError(), 2));
        difficulties.accept(
            Math.pow((one.item().difficulty() - real.difficulty()) / one.difficultyError(), 2));
      }
    }
    assertThat(slopes.getCount()).isGreaterThan(175);
    assertThat(slopes.getAverage()).isBetween(0.7, 1.4);
    assertThat(difficulties.getAverage()).isBetween(0.7, 1.4);
  }

  @Test
  void settlesInFewPassesOnLongRecords() {
    AtomicInteger passes = new AtomicInteger();
    ItemCalibration fit =
        ItemCalibration.of(
            answers(items(1500, 1.5, 1.5), 100, 1, 1).build(),
            ItemModel.TWO_PARAMETER,
            shape,
            20,
            passes::incrementAndGet);
    assertThat(passes).hasValueLessThan(40);
    assertThat(fit.items().stream().mapToDouble(one -> one.item().slope()).average().orElseThrow())
        .isCloseTo(1.5, within(0.25));
  }

  @Test
  void fitsThePopulationsSpreadUnderRasch() {
    List<Item> truth = items(20, 1, 1);
    ItemCalibration fit = fit(answers(truth, 1500, 1.8, 0.5), ItemModel.RASCH);
    assertThat(fit.deviation()).isCloseTo(1.8, within(0.12));
    assertThat(fit.items())
        .hasSize(20)
        .allSatisfy(
            one -> {
              assertThat(one.item().slope()).isEqualTo(1);
              assertThat(one.item().difficulty())
                  .isCloseTo(
                      truth.get(Integer.parseInt(one.id())).difficulty(),
                      within(3.5 * one.difficultyError()));
            });
  }

  @Test
  void setsAsideWhatItCannotUse() {
    Answers.Builder<String> answers = new Answers.Builder<>();
    List<Item> truth = items(12, 1, 2);
    for (int person = 0; person < 300; person++) {
      double theta = random.nextGaussian();
      for (int item = 0; item < truth.size(); item++) {
        answers.add("p" + person, "good" + item, draw(truth.get(item).gap(theta)));
      }
      answers.add("p" + person, "easy", true);
      answers.add("p" + person, "reversed", draw(-theta));
      answers.add("p" + person, "rare" + person / 5, person % 2 == 0);
      answers.add("loner" + person, "unlinked", person % 3 == 0);
    }
    ItemCalibration fit = fit(answers, ItemModel.TWO_PARAMETER);
    assertThat(fit.items()).hasSize(12).allMatch(one -> one.id().startsWith("good"));
    assertThat(fit.setAside())
        .contains(
            new SetAside("easy", "constant: every answer is yes"),
            new SetAside("rare0", "too few answers: 5 of the 20 needed"))
        .anyMatch(one -> one.id().equals("reversed") && one.reason().contains("not positive"))
        .anyMatch(one -> one.id().equals("unlinked") && one.reason().contains("undetermined"));
  }

  @Test
  void keepsMostItemsOfAVerySparseLog() {
    ItemCalibration fit = fit(answers(items(100, 1, 2.5), 2000, 1, 0.03), ItemModel.TWO_PARAMETER);
    assertThat(fit.items()).hasSizeGreaterThan(70);
  }

  @ParameterizedTest
  @EnumSource(ItemModel.class)
  void setsAsideAnItemThatIsNoBetterThanGuessing(ItemModel model) {
    shape = new CurveShape(false, 0.25, 1);
    Answers.Builder<String> answers = answers(items(10, 1, 1), 400, 1, 1);
    IntStream.range(0, 400).forEach(person -> answers.add("p" + person, "hard", person % 5 == 0));
    ItemCalibration fit = fit(answers, model);
    assertThat(fit.items()).hasSize(10).allMatch(one -> one.item().floor() == 0.25);
    assertThat(fit.setAside())
        .containsExactly(
            new SetAside("hard", "at the floor: its share of yeses is not above 0.25"));
  }

  @Test
  void shrinkingBringsSlopesNearerTheTruthAndKeepsEachItemsShareOfYeses() {
    List<Item> truth = items(60, 0.8, 1.8);
    Answers<String> answers = answers(truth, 120, 1, 1).build();
    ItemCalibration plain =
        ItemCalibration.of(answers, ItemModel.TWO_PARAMETER, shape, 20, UNWATCHED);
    ItemCalibration shrunk = plain.shrunk(answers, UNWATCHED);
    double plainError = 0;
    double shrunkError = 0;
    for (int i = 0; i < 60; i++) {
      Item before = plain.items().get(i).item();
      Item after = shrunk.items().get(i).item();
      plainError += Math.pow(before.slope() - truth.get(i).slope(), 2);
      shrunkError += Math.pow(after.slope() - truth.get(i).slope(), 2);
      assertThat(shareOfYeses(after)).isCloseTo(shareOfYeses(before), within(0.015));
    }
    assertThat(shrunkError).isLessThan(0.6 * plainError);
  }

  private static double shareOfYeses(Item item) {
    return IntStream.rangeClosed(-50, 50)
            .mapToDouble(i -> Math.exp(-i * i / 200.0) / (1 + Math.exp(-item.gap(i / 10.0))))
            .sum()
        / (10 * Math.sqrt(2 * Math.PI));
  }

  @Test
  void findsSetsOfItemsThatNoUsableItemLinks() {
    Answers.Builder<String> builder = new Answers.Builder<>();
    for (int person = 0; person < 300; person++) {
      double theta = random.nextGaussian();
      for (int item = 0; item < 5 - person % 2; item++) {
        builder.add("p" + person, "AB".charAt(person % 2) + "" + item, draw(2 * theta));
      }
      builder.add("p" + person, "consent", true);
    }
    assertThat(LinkedSet.of(builder.build(), fit(builder, ItemModel.RASCH)))
        .containsExactly(
            new LinkedSet(List.of("A0", "A1", "A2", "A3", "A4"), 150),
            new LinkedSet(List.of("B0", "B1", "B2", "B3"), 150));
    builder.add("p0", "B3", true);
    assertThat(LinkedSet.of(builder.build(), fit(builder, ItemModel.RASCH))).hasSize(1);
  }

  @Test
  void countsOnlyAPersonsFirstAnswerToAnItem() {
    Answers.Builder<String> builder = new Answers.Builder<>();
    builder.add("a", "q", true);
    builder.add("b", "q", false);
    builder.add("a", "q", false);
    Answers<String> first = builder.build().withoutRepeats();
    assertThat(IntStream.range(0, first.size()).mapToObj(first::isYes))
        .containsExactly(true, false);
    assertThat(first.start(1)).isEqualTo(1);
  }

  @Test
  void fitsTheSlopeInTheUsersOwnUnits() {
    SlopeCalibration fit = SlopeCalibration.of(prices(0.02), CurveShape.PLAIN, false, UNWATCHED);
    assertThat(fit.slope()).isCloseTo(0.02, within(3 * fit.slopeError()));
    assertThat(fit.mean()).isCloseTo(1000, within(3 * fit.meanError()));
    assertThat(fit.deviation()).isCloseTo(80, within(3 * fit.deviationError()));
    assertThat(fit.slopeError()).isLessThan(0.001);
    assertThat(fit.meanError()).isBetween(80 / Math.sqrt(400), 1.2 * 80 / Math.sqrt(400));
  }

  @Test
  void refusesASlopeThatIsNegativeOrInfinite() {
    assertThatThrownBy(() -> SlopeCalibration.of(prices(-0.02), CurveShape.PLAIN, false, UNWATCHED))
        .hasMessageContaining("set direction: rising, or swap yes and no");
    Answers.Builder<Double> consistent = new Answers.Builder<>();
    for (int i = 0; i < 200; i++) {
      consistent.add("p" + i / 10, (double) (i % 10), i % 10 <= i / 10 % 8);
    }
    assertThatThrownBy(
            () -> SlopeCalibration.of(consistent.build(), CurveShape.PLAIN, false, UNWATCHED))
        .hasMessageContaining("no finite estimate");
  }

  private Answers<Double> prices(double slope) {
    Answers.Builder<Double> answers = new Answers.Builder<>();
    for (int person = 0; person < 400; person++) {
      double theta = 1000 + 80 * random.nextGaussian();
      for (int i = 0; i < 20; i++) {
        double price = 800 + 400 * random.nextDouble();
        answers.add("p" + person, price, draw(slope * (theta - price)));
      }
    }
    return answers.build();
  }

  private List<Item> items(int count, double leastSlope, double mostSlope) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Item.of(
                    leastSlope + (mostSlope - leastSlope) * random.nextDouble(),
                    3 * random.nextDouble() - 1.5))
        .toList();
  }

  private Answers.Builder<String> answers(
      List<Item> items, int people, double deviation, double density) {
    Answers.Builder<String> answers = new Answers.Builder<>();
    for (int person = 0; person < people; person++) {
      double theta = deviation * random.nextGaussian();
      for (int item = 0; item < items.size(); item++) {
        if (random.nextDouble() < density) {
          answers.add("p" + person, String.valueOf(item), draw(items.get(item).gap(theta)));
        }
      }
    }
    return answers;
  }

  private boolean draw(double logit) {
    return random.nextDouble() < shape.floor() + shape.span() / (1 + Math.exp(-logit));
  }

  private ItemCalibration fit(Answers.Builder<String> answers, ItemModel model) {
    return ItemCalibration.of(answers.build(), model, shape, 20, UNWATCHED);
  }
}
