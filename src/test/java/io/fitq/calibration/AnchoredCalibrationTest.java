package io.fitq.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.fitq.calibration.AnchoredCalibration.Drift;
import io.fitq.calibration.AnchoredCalibration.Misfit;
import io.fitq.calibration.ItemCalibration.Fitted;
import io.fitq.model.Item;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The people stand 0.8 units above the bank's origin, and are 1.3 times as spread out. */
class AnchoredCalibrationTest {
  private static final double SHIFT = 0.8;
  private static final double SPREAD = 1.3;
  private static final Runnable QUIET = () -> {};

  /** A bank and new items on a scale with this origin and unit. */
  private static final class World {
    final Map<String, Item> bank = new LinkedHashMap<>();
    final Map<String, Item> truth = new LinkedHashMap<>();
    final Random random;
    final ItemModel model;
    final double origin;
    final double unit;

    World(long seed, ItemModel model, double origin, double unit, boolean guessing) {
      this.random = new Random(new SplittableRandom(seed).nextLong());
      this.model = model;
      this.origin = origin;
      this.unit = unit;
      for (int i = 0; i < 12; i++) {
        bank.put("old" + i, guessing ? item(0.1 * (i % 4), 1 - 0.05 * (i % 3)) : item(0, 1));
        truth.put("new" + i, item(0, 1));
      }
      truth.putAll(bank);
    }

    private Item item(double floor, double ceiling) {
      double slope = model == ItemModel.RASCH ? 1 : random.nextDouble(0.7, 1.8);
      return new Item(slope / unit, origin + unit * random.nextDouble(-1, 2), floor, ceiling);
    }

    Answers<String> answers(int people) {
      Answers.Builder<String> answers = new Answers.Builder<>();
      ask(answers, "p", people, truth);
      return answers.build();
    }

    void ask(Answers.Builder<String> answers, String group, int people, Map<String, Item> items) {
      for (int person = 0; person < people; person++) {
        double theta = origin + unit * (SHIFT + SPREAD * random.nextGaussian());
        String name = group + person;
        items.forEach(
            (id, item) -> {
              double chance = item.floor() + item.span() / (1 + Math.exp(-item.gap(theta)));
              answers.add(name, id, random.nextDouble() < chance);
            });
      }
    }

    AnchoredCalibration fit(Answers<String> answers, boolean shrink) {
      return AnchoredCalibration.of(answers, bank, model, CurveShape.PLAIN, 20, shrink, QUIET);
    }

    /** In units. */
    double miss(Fitted fitted) {
      return (fitted.item().difficulty() - truth.get(fitted.id()).difficulty()) / unit;
    }

    double slopeRatio(Fitted fitted) {
      return fitted.item().slope() / truth.get(fitted.id()).slope();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "TWO_PARAMETER, 0, 1, false, false",
    "TWO_PARAMETER, 50, 10, true, false",
    "TWO_PARAMETER, 500, 100, true, true",
    "RASCH, 0, 1, false, true",
    "RASCH, -3, 0.01, true, false"
  })
  void newItemsLandOnTheBanksScale(
      ItemModel model, double origin, double unit, boolean guessing, boolean shrink) {
    World world = new World(1, model, origin, unit, guessing);
    AnchoredCalibration result = world.fit(world.answers(2000), shrink);
    List<Fitted> items = result.fit().items();

    assertThat(result.fit().converged()).isTrue();
    assertThat(items).hasSize(12).allMatch(item -> item.id().startsWith("new"));
    assertThat((result.mean() - origin) / unit).isCloseTo(SHIFT, within(0.1));
    assertThat(result.fit().deviation() / unit).isCloseTo(SPREAD, within(0.1));
    assertThat(rms(items, world::miss)).isLessThan(0.1);
    assertThat(mean(items, world::slopeRatio)).isCloseTo(1, within(0.06));
    assertThat(result.misfits()).isEmpty();
    assertThat(result.linkError()).isLessThan(0.2 * result.fit().deviation());
  }

  @ParameterizedTest
  @EnumSource
  void withoutAnchorsTheyMissByThePopulationsShift(ItemModel model) {
    World world = new World(1, model, 0, 1, false);
    ItemCalibration free =
        ItemCalibration.of(world.answers(2000), model, CurveShape.PLAIN, 20, QUIET);

    assertThat(mean(free.items(), world::miss)).isLessThan(-0.6);
  }

  @ParameterizedTest
  @CsvSource({"TWO_PARAMETER, 12", "TWO_PARAMETER, 3", "RASCH, 12", "RASCH, 3"})
  void standardErrorsIncludeThoseOfTheLink(ItemModel model, int anchors) {
    List<Double> difficulties = new ArrayList<>();
    List<Double> slopes = new ArrayList<>();
    for (int seed = 0; seed < 30; seed++) {
      World world = new World(seed, model, 50, 10, false);
      for (int i = anchors; i < 12; i++) {
        world.truth.remove("old" + i);
      }
      AnchoredCalibration result = world.fit(world.answers(300), false);
      assertThat(result.misfits()).isEmpty();
      for (Fitted item : result.fit().items()) {
        difficulties.add(world.miss(item) * world.unit / item.difficultyError());
        slopes.add((item.item().slope() - world.truth.get(item.id()).slope()) / item.slopeError());
      }
    }

    assertThat(rms(difficulties, z -> z)).isBetween(0.8, 1.2);
    if (model == ItemModel.TWO_PARAMETER) {
      assertThat(rms(slopes, z -> z)).isBetween(0.8, 1.2);
    }
  }

  @Test
  void shrinkingDrawsEvenASingleNewSlopeTowardsTheBanks() {
    World world = new World(3, ItemModel.TWO_PARAMETER, 50, 10, false);
    world.truth.keySet().retainAll(world.bank.keySet());
    world.truth.put("steep", Item.of(0.2, 58));
    Answers<String> answers = world.answers(120);

    double plain = world.fit(answers, false).fit().items().get(0).item().slope();
    double shrunk = world.fit(answers, true).fit().items().get(0).item().slope();
    assertThat(shrunk).isBetween(0.12, 0.9 * plain);
  }

  @Test
  void theAnchorsThatChangedAreNamedAndNoOthers() {
    World world = new World(4, ItemModel.TWO_PARAMETER, 0, 1, true);
    world.bank.put("leaked", Item.of(1.8, 1.5));
    world.truth.put("leaked", Item.of(1.8, -0.5));
    world.bank.put("reworded", Item.of(1.2, 0));
    world.truth.put("reworded", Item.of(1.2, 0.7));
    world.bank.put("stale", Item.of(1.5, SHIFT));
    world.truth.put("stale", Item.of(0.4, SHIFT));

    assertThat(world.fit(world.answers(3000), false).misfits())
        .extracting(Misfit::id, Misfit::drift)
        .containsExactlyInAnyOrder(
            tuple("leaked", Drift.EASIER),
            tuple("reworded", Drift.HARDER),
            tuple("stale", Drift.FLATTER));
  }

  @Test
  void onlyItemsThatNoChainJoinsToAnAnchorAreUnanchored() {
    World world = new World(5, ItemModel.RASCH, 0, 1, false);
    Answers.Builder<String> builder = new Answers.Builder<>();
    for (String form : List.of("old0 new0", "new0 new1", "old1 old2 new2", "new3 new4")) {
      Map<String, Item> items = new LinkedHashMap<>();
      for (String id : form.split(" ")) {
        items.put(id, world.truth.get(id));
      }
      world.ask(builder, form, 200, items);
    }
    Answers<String> answers = builder.build();

    assertThat(world.fit(answers, false).unanchored(answers))
        .containsExactly(new LinkedSet(List.of("new3", "new4"), 200));
  }

  @ParameterizedTest
  @EnumSource
  void anchorsThatEverybodyGetsRightFixNoScale(ItemModel model) {
    World world = new World(6, model, 0, 1, false);
    world.bank.keySet().forEach(id -> world.truth.put(id, Item.of(1, -50)));

    assertThatThrownBy(() -> world.fit(world.answers(100), false))
        .isInstanceOf(CalibrationException.class)
        .hasMessageContaining("do not fix the scale");
  }

  private static <T> double mean(List<T> values, ToDoubleFunction<T> measure) {
    return values.stream().mapToDouble(measure).average().orElseThrow();
  }

  private static <T> double rms(List<T> values, ToDoubleFunction<T> measure) {
    return Math.sqrt(mean(values, value -> Math.pow(measure.applyAsDouble(value), 2)));
  }
}
