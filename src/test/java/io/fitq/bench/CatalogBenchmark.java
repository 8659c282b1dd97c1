package io.fitq.bench;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItems;
import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One operation is one choice of an item, as it arose in recorded sessions on a 3PL catalog. */
@State(Scope.Thread)
public class CatalogBenchmark {
  private record Choice(double theta, List<UsedItem> used) {}

  private static final int USERS = 100;

  @Param({"1000", "100000"})
  public int items;

  private final ResponseModel model = Settings.defaults().get(Setting.MODEL);
  private final ItemPicker picker = new ItemPicker(false, 1, Map.of());
  private final List<Choice> choices = new ArrayList<>();
  private Catalog catalog;
  private int next;

  @Setup
  public void recordSessions() {
    SplittableRandom random = new SplittableRandom(1);
    List<CatalogItem> entries = new ArrayList<>();
    for (int i = 0; i < items; i++) {
      double slope = Math.exp(random.nextGaussian(0.2, 0.3));
      Item item = new Item(slope, random.nextGaussian(0, 1.2), random.nextDouble(0.05, 0.3), 1);
      entries.add(new CatalogItem("item-" + i, item, null));
    }
    catalog = Catalog.of(entries);
    // A fixed length, so that both catalogs have as many asked items to pass over.
    Settings settings = Settings.builder().parse("rule", "budget").parse("budget", "30").build();
    for (int user = 0; user < USERS; user++) {
      double theta = random.nextGaussian();
      List<UsedItem> used = new ArrayList<>();
      Learner learner = Learner.start(settings, catalog, user);
      while (learner.isOpen()) {
        Query query = learner.query();
        if (query.estimate() != null) {
          choices.add(new Choice(query.estimate(), List.copyOf(used)));
        }
        used.add(new UsedItem(query.itemId(), null, true));
        Item item = catalog.get(query.itemId()).item();
        learner.respond(random.nextDouble() < model.probability(item, theta));
      }
    }
  }

  @Benchmark
  public CatalogItem choose() {
    next = (next + 1) % choices.size();
    Choice choice = choices.get(next);
    return picker.pick(
        ItemPool.of(catalog),
        new SelectionCriterion.Information(model, choice.theta()),
        UsedItems.of(choice.used()),
        Set.of(),
        next);
  }
}
