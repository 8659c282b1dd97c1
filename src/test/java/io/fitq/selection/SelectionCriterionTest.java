package io.fitq.selection;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionCriterionTest {

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "probit", "algebraic-4"})
  void theIndexFindsTheItemNearestToAYesRateAsAScanWould(String curve) {
    SplittableRandom random = new SplittableRandom(1);
    List<CatalogItem> items =
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    new CatalogItem(
                        "item-" + i,
                        new Item(
                            random.nextDouble(0.3, 2.5),
                            random.nextDouble(-3, 3),
                            random.nextDouble(0.3),
                            random.nextDouble(0.85, 1)),
                        null))
            .toList();
    Catalog catalog = Catalog.of(items);

    for (int trial = 0; trial < 20; trial++) {
      Belief belief = new Belief(random.nextDouble(-4, 4), random.nextDouble());
      SelectionCriterion merit =
          new SelectionCriterion.YesRate(ResponseModel.named(curve), belief, random.nextDouble());

      assertThat(catalog.best(merit, 1, null, item -> true))
          .containsExactly(
              items.stream()
                  .max(Comparator.comparing(item -> merit.of(item.item())))
                  .orElseThrow());
    }
  }
}
