package io.fitq.selection;

import io.fitq.model.Belief;
import io.fitq.model.BlurredCurve;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Item;
import io.fitq.model.Loadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Items packed into arrays, so that a user's best can be sought at little more than the cost of a
 * dot product each. Its scores leave out the covariances of the user's belief, so a caller takes
 * more items than it needs and ranks those exactly. Threads may search it while none changes it.
 */
public final class ItemTable {
  /** The number of each column. Those of the items' vectors follow. */
  private static final int SLOPE = 0;

  private static final int DIFFICULTY = 1;
  private static final int OWN_VARIANCE = 2;
  private static final int SQUARED_LENGTH = 3;
  private static final int FLOOR = 4;
  private static final int SPAN = 5;
  private static final int VECTOR = 6;

  /**
   * What the search needs to know of a user.
   *
   * @param named gives their taste for a tag or feature
   * @param shared gives everybody's liking of it
   */
  public record Seeker(
      Belief value,
      HiddenTastes hidden,
      Function<String, Belief> named,
      ToDoubleFunction<String> shared) {}

  private record Scored(String id, double score) {}

  private static final Comparator<Scored> WORST_FIRST =
      Comparator.comparingDouble(Scored::score)
          .thenComparing(Scored::id, Comparator.reverseOrder());

  private final double origin;
  private final Map<String, Integer> places = new HashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final WeightSets sets = new WeightSets();
  private final float[][] columns;
  private int[] setOfRow = new int[0];
  private boolean hasBounds;

  /** Takes the length of the vectors, and a point near the difficulties, which floats keep fine. */
  public ItemTable(int tastes, double origin) {
    this.columns = new float[VECTOR + tastes][0];
    this.origin = origin;
  }

  /**
   * Adds or replaces an item.
   *
   * @param doubt the standard error of its logit
   * @param isNew whether everybody's liking of its tags is still to be added to the user's value
   */
  public void put(String id, Item curve, double doubt, Loadings loadings, boolean isNew) {
    int place = places.computeIfAbsent(id, key -> ids.size());
    if (place == ids.size()) {
      ids.add(id);
    }
    if (place == setOfRow.length) {
      setOfRow = Arrays.copyOf(setOfRow, place + place / 2 + 16);
      Arrays.setAll(columns, column -> Arrays.copyOf(columns[column], setOfRow.length));
    }
    columns[SLOPE][place] = (float) curve.slope();
    columns[DIFFICULTY][place] = (float) (curve.difficulty() - origin);
    columns[OWN_VARIANCE][place] = (float) (doubt * doubt);
    columns[FLOOR][place] = (float) curve.floor();
    columns[SPAN][place] = (float) curve.span();
    columns[SQUARED_LENGTH][place] = 0;
    for (int i = 0; i < columns.length - VECTOR; i++) {
      float loading = i < loadings.hidden().size() ? loadings.hidden().mean(i) : 0;
      columns[VECTOR + i][place] = loading;
      columns[SQUARED_LENGTH][place] += loading * loading;
    }
    setOfRow[place] = sets.numberOf(loadings.named(), isNew);
    hasBounds |= curve.span() < 1;
  }

  public void remove(String id) {
    Integer place = places.remove(id);
    if (place == null) {
      return;
    }
    int last = ids.size() - 1;
    String moved = ids.remove(last);
    if (place < last) {
      for (float[] column : columns) {
        column[place] = column[last];
      }
      setOfRow[place] = setOfRow[last];
      ids.set(place, moved);
      places.put(moved, place);
    }
  }

  /** Says whether so many tags have been replaced that a new table would be much smaller. */
  public boolean isCluttered() {
    return sets.size() > 2 * ids.size() + 1024;
  }

  /** Returns up to so many allowed items that the user is about the likeliest to say yes to. */
  public List<String> likeliest(Seeker user, int count, Predicate<String> allowed) {
    WeightSets.Sums named = sets.sums(user.named(), user.shared());
    float[] tastes = Arrays.copyOf(user.hidden().meanArray(), columns.length - VECTOR);
    double tasteVariance = 0;
    for (int i = 0; i < Math.min(tastes.length, user.hidden().size()); i++) {
      tasteVariance += user.hidden().variance(i) / tastes.length;
    }
    float value = (float) (user.value().mean() - origin);
    PriorityQueue<Scored> best = new PriorityQueue<>(WORST_FIRST);
    double least = Double.NEGATIVE_INFINITY;
    // Doubt only draws a logit towards 0, so a row whose mean is below this cannot get in.
    float leastMean = Float.NEGATIVE_INFINITY;
    float[] means = meanLogits(value, named.means(), tastes);
    for (int place = next(means, 0, leastMean);
        place < means.length;
        place = next(means, place + 1, leastMean)) {
      double ofValue = user.value().variance() + named.variances()[setOfRow[place]];
      double score = score(place, means[place], ofValue, tasteVariance);
      if (score >= least) {
        Scored item = new Scored(ids.get(place), score);
        if ((score > least || WORST_FIRST.compare(item, best.element()) > 0)
            && allowed.test(item.id())) {
          best.add(item);
          if (best.size() > count) {
            best.remove();
          }
          least = best.size() < count ? least : best.element().score();
          leastMean = least > 0 && !hasBounds ? (float) least : leastMean;
        }
      }
    }
    return best.stream().map(Scored::id).toList();
  }

  /** Column by column, since the compiler turns such plain loops into vector instructions. */
  private float[] meanLogits(float value, float[] liking, float[] tastes) {
    float[] means = new float[ids.size()];
    float[] slopes = columns[SLOPE];
    float[] difficulties = columns[DIFFICULTY];
    int[] setOf = setOfRow;
    for (int place = 0; place < means.length; place++) {
      means[place] = slopes[place] * (value + liking[setOf[place]] - difficulties[place]);
    }
    for (int i = 0; i < tastes.length; i++) {
      addMultiple(means, tastes[i], columns[VECTOR + i]);
    }
    return means;
  }

  private static void addMultiple(float[] sums, float factor, float[] column) {
    for (int place = 0; place < sums.length; place++) {
      sums[place] += factor * column[place];
    }
  }

  private static int next(float[] means, int from, float least) {
    for (int place = from; place < means.length; place++) {
      if (means[place] >= least) {
        return place;
      }
    }
    return means.length;
  }

  /** Returns about the logit of the chance of a yes. It is never infinite. */
  private double score(int place, double mean, double valueVariance, double tasteVariance) {
    double variance =
        columns[SLOPE][place] * columns[SLOPE][place] * valueVariance
            + columns[OWN_VARIANCE][place]
            + columns[SQUARED_LENGTH][place] * tasteVariance;
    double logit = mean * BlurredCurve.flattening(variance);
    if (columns[SPAN][place] == 1) {
      return logit;
    }
    double chance = columns[FLOOR][place] + columns[SPAN][place] / (1 + Math.exp(-logit));
    return Math.log((chance + 1e-30) / (Math.max(0, 1 - chance) + 1e-30));
  }
}
