package io.fitq.session;

import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.Range;
import io.fitq.selection.Spread;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What gives the numbers of profiles and learnt items their meaning. No setting names a unit, so a
 * change of units is told from retuning by how far the settings move, and by whether they move
 * together.
 *
 * <p>These count as other units:
 *
 * <pre>
 * direction      any change
 * slope          by a factor of 8, or of 30 while a range keeps about its width
 * range's width  by a factor of 30; by 1.5 with slope divided by the same;
 *                or by over 2.3 with epsilon multiplied by the same
 * range          so that it misses the old one
 * centre         without a range, by 20/slope, or by 4/slope under learnItems
 * model          under learnItems, or with a curve of your own
 * </pre>
 *
 * <p>A catalog's median slope and its difficulties stand in for those settings. A new catalog must
 * also keep the order of the same items, and move them by at most 1.5/slope.
 *
 * @param symmetric whether the curve is known to give an even chance at the user's value
 * @param centre null where the settings give none
 * @param range null where the settings give none
 */
public record Scale(
    Kind kind,
    String model,
    boolean symmetric,
    boolean rising,
    double slope,
    double epsilon,
    @Nullable Double centre,
    @Nullable Range range) {
  /** Where the difficulties come from. */
  public enum Kind {
    PLAIN,
    CATALOG,
    LEARNT
  }

  /** A slope that is calibrated anew may be off by less than this factor. */
  private static final double SLOPE_FACTOR = 8;

  /** The same for a range that is widened, or for a slope while the range vouches for the unit. */
  private static final double WIDE_FACTOR = 30;

  /** Two factors that are nearer than this are the same, after rounding. */
  private static final double SAME_FACTOR = 1.15;

  /** Less than this is no change of unit. */
  private static final double LEAST_FACTOR = 1.5;

  /** How far the same items may move, in units of 1/slope. */
  private static final double MOST_ITEM_SHIFT = 1.5;

  private static final int FEWEST_COMMON_ITEMS = 5;

  /** Stored settings include their defaults, so a default value counts as none. */
  public static Scale of(Settings trait) {
    Kind kind =
        trait.learnsItems() ? Kind.LEARNT : trait.get(Setting.CATALOG) ? Kind.CATALOG : Kind.PLAIN;
    double centre = trait.get(Setting.INITIAL_ESTIMATE);
    Range range = trait.get(Setting.RANGE);
    return new Scale(
        kind,
        trait.get(Setting.MODEL).name(),
        trait.get(Setting.MODEL).isSymmetric(),
        trait.plain().swapsAnswers(),
        trait.get(Setting.SLOPE),
        trait.get(Setting.EPSILON),
        kind == Kind.PLAIN && centre == 0 ? null : centre,
        kind != Kind.PLAIN || range.equals(Setting.RANGE.defaultValue()) ? null : range);
  }

  /** Returns this scale as a catalog's items place it, if they do. */
  public Scale on(Catalog catalog) {
    Spread items = catalog.spread();
    if (kind == Kind.PLAIN || items == null || (kind == Kind.LEARNT && items.few())) {
      return this;
    }
    Range covered =
        items.few() || items.lowest() == items.highest()
            ? null
            : new Range(items.lowest(), items.highest());
    return new Scale(
        kind, model, symmetric, rising, items.slope(), epsilon, items.median(), covered);
  }

  /** Returns the name by which {@link Setting#SAME_UNITS_AS} refers to this scale. */
  public String name() {
    String text = kind + " " + model + " " + rising + " " + slope + " " + centre;
    String ends = range == null ? "" : " " + range.lowest() + " " + range.highest();
    return String.format(Locale.ROOT, "scale-%08x", (int) Digest.of(text + ends));
  }

  /** Says why numbers of this scale would be misread on another, or returns null if not. */
  public @Nullable String misreadOn(Scale next) {
    if (rising != next.rising) {
      return "the direction is reversed";
    }
    boolean learnt = kind == Kind.LEARNT || next.kind == Kind.LEARNT;
    if (!model.equals(next.model) && (learnt || !symmetric || !next.symmetric)) {
      return "the model was " + model + " and is " + next.model;
    }
    boolean ranged = range != null && next.range != null;
    double stretch = range != null && next.range != null ? next.range.width() / range.width() : 1;
    double flattening = slope / next.slope;
    boolean vouched = ranged && factor(stretch) < LEAST_FACTOR;
    boolean together = factor(stretch) >= LEAST_FACTOR && isSame(stretch, flattening);
    String slopes = "the slope was " + print(slope) + " and is " + print(next.slope);
    if (together || factor(flattening) >= (vouched ? WIDE_FACTOR : SLOPE_FACTOR)) {
      return together ? slopes + ", and " + ranges(next) : slopes;
    }
    // The margin of a wider range is often doubled with it, so that alone says too little.
    if (factor(stretch) >= WIDE_FACTOR
        || (factor(stretch) > 2 * SAME_FACTOR && isSame(stretch, next.epsilon / epsilon))) {
      return ranges(next);
    }
    return shiftTo(next, learnt);
  }

  /** Says why numbers learnt on one catalog would be misread with the next, or returns null. */
  public @Nullable String misreadWith(Catalog before, Catalog after) {
    String change = on(before).misreadOn(on(after));
    return change != null ? change : movesCommonItems(before, after);
  }

  private static @Nullable String movesCommonItems(Catalog before, Catalog after) {
    List<CatalogItem> was = new ArrayList<>();
    List<CatalogItem> now = new ArrayList<>();
    for (CatalogItem item : before.items()) {
      CatalogItem same = after.get(item.id());
      if (same != null) {
        was.add(item);
        now.add(same);
      }
    }
    Spread from = Catalog.of(was).spread();
    Spread to = Catalog.of(now).spread();
    if (from == null || to == null || was.size() < FEWEST_COMMON_ITEMS) {
      return null;
    }
    double agreement = 0;
    for (int i = 0; i < was.size(); i++) {
      agreement +=
          Math.signum(was.get(i).item().difficulty() - from.median())
              * Math.signum(now.get(i).item().difficulty() - to.median());
    }
    if (agreement < -was.size() / 2.0) {
      return "the order of the items is reversed";
    }
    return Math.abs(to.median() - from.median()) * from.slope() > MOST_ITEM_SHIFT
        ? "the same items lay around "
            + print(from.median())
            + " and lie around "
            + print(to.median())
        : null;
  }

  private @Nullable String shiftTo(Scale next, boolean learnt) {
    if (kind == Kind.PLAIN && next.kind == Kind.PLAIN && range != null && next.range != null) {
      return range.highest() < next.range.lowest() || next.range.highest() < range.lowest()
          ? ranges(next)
          : null;
    }
    if (centre == null || next.centre == null) {
      return null;
    }
    // In units of 1/slope. The centre is the zero of learnt items, and elsewhere only a guess.
    double most = learnt ? 4 : next.kind == Kind.CATALOG ? 8 : 20;
    return Math.abs(next.centre - centre) * Math.min(slope, next.slope) > most
        ? "the centre was " + print(centre) + " and is " + print(next.centre)
        : null;
  }

  private String ranges(Scale next) {
    return "the range was " + print(range) + " and is " + print(next.range);
  }

  private static boolean isSame(double one, double other) {
    return factor(one / other) < SAME_FACTOR;
  }

  private static double factor(double ratio) {
    return Math.max(ratio, 1 / ratio);
  }

  private static String print(@Nullable Range range) {
    return range == null ? "unset" : print(range.lowest()) + " to " + print(range.highest());
  }

  private static String print(double value) {
    return ValueType.printNumber(value);
  }
}
