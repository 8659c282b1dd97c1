package io.fitq.session;

import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.support.Pairs;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Settings, catalogs and users for the tests of this package. */
public final class Fixtures {
  /** A user's own curve: lopsided, and with nothing but its formula. */
  public static final ResponseCurve GUMBEL =
      new ResponseCurve() {
        @Override
        public double probability(double z) {
          return 0.9 * Math.exp(-Math.exp(-z)) + 0.1 / (1 + Math.exp(-z / 2));
        }

        @Override
        public String name() {
          return "gumbel";
        }
      };

  private Fixtures() {}

  /** Reads "key=value" pairs that spaces separate. */
  public static Settings settings(String pairs) {
    Settings.Builder builder = Pairs.trait(pairs.replace("model=gumbel", ""));
    return (pairs.contains("model=gumbel") ? builder.curve(GUMBEL) : builder).build();
  }

  /** Returns items with 2, 3 or 4 free parameters. */
  public static Catalog catalog(int size, int parameters, SplittableRandom random) {
    List<CatalogItem> items = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Item item =
          new Item(
              random.nextDouble(0.6, 2),
              random.nextDouble(-3, 3),
              parameters > 2 ? random.nextDouble(0, 0.3) : 0,
              parameters > 3 ? random.nextDouble(0.85, 1) : 1);
      items.add(new CatalogItem("item-" + i, item, null));
    }
    return Catalog.of(items);
  }

  public static boolean answer(
      Settings settings, double theta, double shown, SplittableRandom random) {
    Item item = Item.of(settings.get(Setting.SLOPE), shown);
    return random.nextDouble() < settings.get(Setting.MODEL).probability(item, theta);
  }
}
