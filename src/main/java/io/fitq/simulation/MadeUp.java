package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Makes up the truth that a trait which learns its items expects. */
public final class MadeUp {
  private static final int MOST_ITEMS = 100_000;

  /** The standard deviation of the logarithms of the slopes. */
  private static final double SLOPE_SPREAD = 0.3;

  private MadeUp() {}

  /** Draws difficulties from the items' prior, and log-normal slopes around the trait's. */
  public static Catalog items(Settings trait, int count, RandomGenerator random) {
    if (count < 1 || count > MOST_ITEMS) {
      throw new InvalidSettingException(
          "items must be from 1 to " + MOST_ITEMS + ", but is " + count);
    }
    List<CatalogItem> items = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      double slope = trait.get(Setting.SLOPE) * Math.exp(SLOPE_SPREAD * random.nextGaussian());
      double difficulty = around(trait, Setting.ITEM_DEVIATION, random);
      Item item = Item.of(Math.max(Item.MIN_SLOPE, Math.min(Item.MAX_SLOPE, slope)), difficulty);
      items.add(new CatalogItem("item-" + number, item, null));
    }
    return Catalog.of(items);
  }

  /** Draws a user's θ from the prior, which is what fixes the scale of learnt items. */
  public static double user(Settings trait, RandomGenerator random) {
    return around(trait, Setting.PRIOR_DEVIATION, random);
  }

  private static double around(Settings trait, Setting<Double> deviation, RandomGenerator random) {
    double drawn =
        trait.get(Setting.INITIAL_ESTIMATE) + trait.get(deviation) * random.nextGaussian();
    return Item.bounded(drawn);
  }
}
