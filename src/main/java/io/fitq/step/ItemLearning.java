package io.fitq.step;

import io.fitq.inference.Promise;
import io.fitq.items.ItemRules;
import io.fitq.items.LiveItems;
import io.fitq.items.LocalItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.Collection;
import java.util.Objects;

/** Sets up the learning of a trait's items from its settings. */
public final class ItemLearning {
  static final String CUT_WITHOUT_SCALE =
      "rule classify needs known items, and the catalog has none: the zero of learnt items moves"
          + " with the users who come, and the cut would move with it. Learn under rule track, then"
          + " import the items with a difficulty and no se_b, and set the cut on their scale";

  /** The share of ε by which the scale may have moved under a certificate. */
  private static final double MOST_DISPLACEMENT = 0.25;

  private ItemLearning() {}

  /** Says whether the learnt items have left the known items' scale, too far for a certificate. */
  public static boolean hasMoved(Settings trait, LiveItems items) {
    return trait.promise() == Promise.CERTIFICATE
        && items.displacement() > MOST_DISPLACEMENT * trait.get(Setting.EPSILON);
  }

  static boolean cutsWithoutScale(Settings trait, LiveItems items) {
    return trait.learnsItems() && trait.promise() == Promise.CLASSIFICATION && !items.hasKnown();
  }

  /** Returns the rules of a trait, whose defaults follow the rows that have a difficulty. */
  public static ItemRules rules(Settings trait, Catalog placed) {
    Settings inUse = trait.inUseWith(placed);
    return ItemRules.of(
            inUse.plain().model(),
            inUse.get(Setting.SLOPE),
            inUse.get(Setting.INITIAL_ESTIMATE),
            inUse.get(Setting.ITEM_DEVIATION),
            // Under yesRate the ranked curve gives the chance of a yes, so it must not be bent.
            inUse.get(Setting.EXPLORE) > 0 && !inUse.isSet(Setting.YES_RATE))
        .withTastes(inUse.tastes());
  }

  /** Returns the catalog of those rows that have a difficulty. */
  public static Catalog placed(Collection<ListedItem> rows) {
    return Catalog.of(rows.stream().map(ListedItem::taken).filter(Objects::nonNull).toList());
  }

  /** Returns an item stage in this process, which starts from these rows. */
  public static LocalItems local(Settings trait, Collection<ListedItem> rows) {
    ItemRules rules = rules(trait, placed(rows));
    LiveItems items = new LiveItems(rules);
    items.list(rows, rules);
    if (cutsWithoutScale(trait, items)) {
      throw new InvalidSettingException(CUT_WITHOUT_SCALE);
    }
    return new LocalItems(items, trait.get(Setting.MAX_LEARNT_ITEMS));
  }
}
