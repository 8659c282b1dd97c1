package io.fitq.selection;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class ChangingItemsTest {
  private static final ResponseModel MODEL = ResponseModel.named("logistic");

  private final SplittableRandom random = new SplittableRandom(1);
  private final ChangingItems index = new ChangingItems();

  @Test
  void whileItemsChangeItFindsOneThatIsNearlyTheBest() {
    List<CatalogItem> items = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      items.add(item(i));
      index.add(items.get(i));
    }
    for (int round = 0; round < 600; round++) {
      for (int change = 0; change < 10; change++) {
        int i = random.nextInt(items.size());
        index.remove(items.set(i, item(i)));
        index.add(items.get(i));
      }
      double theta = random.nextGaussian();
      String group = round % 3 == 0 ? "odd" : null;
      Predicate<CatalogItem> allowed = item -> !item.id().endsWith("7");
      SelectionCriterion information = new SelectionCriterion.Information(MODEL, theta);
      SelectionCriterion yesRate =
          new SelectionCriterion.YesRate(MODEL, new Belief(theta, 0.2), 0.75);

      CatalogItem found = index.best(information, 1, group, allowed).get(0);
      CatalogItem best = ItemPool.of(items).best(information, 1, group, allowed).get(0);

      assertThat(items).contains(found);
      assertThat(allowed.test(found) && (group == null || group.equals(found.group()))).isTrue();
      assertThat(information.of(found.item())).isGreaterThan(0.85 * information.of(best.item()));
      assertThat(yesRate.of(index.best(yesRate, 1, group, allowed).get(0).item()))
          .isGreaterThan(
              yesRate.of(ItemPool.of(items).best(yesRate, 1, group, allowed).get(0).item()) - 0.03);
    }
  }

  @Test
  void equalItemsTakeTurnsAndEachCanBeFound() {
    SelectionCriterion merit = new SelectionCriterion.Information(MODEL, 0);
    List<CatalogItem> items = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      items.add(new CatalogItem("i" + i, Item.of(1, 0), null));
      index.add(items.get(i));
    }
    index.remove(items.get(0));
    index.add(items.get(0));

    assertThat(index.best(merit, 5, null, item -> true))
        .extracting(CatalogItem::id)
        .containsExactly("i1", "i2", "i0");
    items.forEach(index::remove);
    assertThat(index.best(merit, 5, null, item -> true)).isEmpty();
  }

  private CatalogItem item(int number) {
    Item item =
        new Item(Math.exp(0.3 * random.nextGaussian()), random.nextGaussian(), number % 3 * 0.1, 1);
    return new CatalogItem("i" + number, item, number % 2 == 1 ? "odd" : null);
  }
}
