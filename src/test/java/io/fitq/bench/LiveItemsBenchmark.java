package io.fitq.bench;

import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ListedItem;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItems;
import io.fitq.step.ItemLearning;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One operation gives a learnt item a wholly new curve, and then chooses an item. */
@State(Scope.Thread)
public class LiveItemsBenchmark {
  @Param({"1000", "100000"})
  public int items;

  private final SplittableRandom random = new SplittableRandom(1);
  private final ItemPicker picker = new ItemPicker(false, 1, Map.of());
  private List<ListedItem> rows;
  private LiveItems live;

  @Setup
  public void learnAll() {
    rows = IntStream.range(0, items).mapToObj(i -> ListedItem.unknown("item-" + i)).toList();
    live = ItemLearning.local(Pairs.trait("learnItems=true").build(), rows).items();
    rows.forEach(this::change);
  }

  @Benchmark
  public CatalogItem changeAndChoose() {
    change(rows.get(random.nextInt(items)));
    SelectionCriterion merit =
        new SelectionCriterion.Information(live.rules().model(), random.nextGaussian());
    return picker.pick(live.listing(), merit, UsedItems.of(List.of()), Set.of(), 0);
  }

  private void change(ListedItem row) {
    int answers = 1 << random.nextInt(12);
    double error = 2 / Math.sqrt(4 + answers);
    ItemBelief belief =
        new ItemBelief(
            Math.exp(random.nextGaussian(0, 0.3)),
            random.nextGaussian(0, 1.2),
            0.3 * error,
            error,
            0);
    live.learn(row.id(), new LearntItem(belief, answers, false));
  }
}
