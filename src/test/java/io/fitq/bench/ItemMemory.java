package io.fitq.bench;

import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.items.LiveItems;
import io.fitq.selection.ListedItem;
import io.fitq.step.ItemLearning;
import io.fitq.support.Pairs;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The heap that an instance needs for each learnt item, with ids of 13 characters. */
public final class ItemMemory {
  private static final int ITEMS = 300_000;

  private ItemMemory() {}

  public static void main(String[] args) {
    measure("only responses name it", null);
    measure("listed by its id alone", ListedItem::unknown);
    measure(
        "listed with a curve and its errors",
        id -> new ListedItem(id, 1.0, 0.0, 0, 1, 0.1, 0.2, null));
  }

  private static void measure(String name, Function<String, ListedItem> row) {
    long before = liveBytes();
    List<ListedItem> rows =
        row == null
            ? List.of()
            : IntStream.range(0, ITEMS).mapToObj(ItemMemory::id).map(row).toList();
    LiveItems items = ItemLearning.local(Pairs.trait("learnItems=true").build(), rows).items();
    SplittableRandom random = new SplittableRandom(1);
    for (int item = 0; item < ITEMS; item++) {
      ItemBelief belief =
          new ItemBelief(Math.exp(random.nextGaussian(0, 0.3)), random.nextGaussian(), 0.1, 0.2, 0);
      items.learn(id(item), new LearntItem(belief, 100, false));
    }
    System.out.printf("%s: %d bytes an item%n", name, (liveBytes() - before) / ITEMS);
    Reference.reachabilityFence(items);
  }

  private static String id(int item) {
    return "item-" + (10_000_000 + item);
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
