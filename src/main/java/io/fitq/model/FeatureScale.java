package io.fitq.model;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Frees a catalog's features of their units. A feature counts by its distance from the catalog's
 * mean, in standard deviations, over the root of the number of features. So an item that lacks one
 * is taken to be average in it, and all features together weigh as much as one tag.
 */
public final class FeatureScale {
  public static final FeatureScale NONE = new FeatureScale(Map.of());

  /** In standard deviations. One freak value must not decide a user's taste. */
  private static final double FARTHEST = 6;

  /** Welford's sums, of values divided by the largest, whose squares cannot overflow. */
  private static final class Moments {
    private double largest = Double.MIN_NORMAL;
    private long count;
    private double mean;
    private double squares;

    void add(double value) {
      double step = value / largest - mean;
      mean += step / (double) ++count;
      squares += step * (value / largest - mean);
    }

    double standardised(double value) {
      double distance = (value / largest - mean) / Math.sqrt(squares / (double) count);
      return Math.max(-FARTHEST, Math.min(FARTHEST, distance));
    }
  }

  private record Weighed(Description item, Weights weights) {}

  private final Map<String, Moments> byName;
  private final Map<String, Weighed> byId = new ConcurrentHashMap<>();

  private FeatureScale(Map<String, Moments> byName) {
    this.byName = byName;
  }

  public static FeatureScale of(Collection<Description> items) {
    Map<String, Moments> byName = new HashMap<>();
    for (Description item : items) {
      item.features()
          .forEach(
              (name, value) -> {
                Moments moments = byName.computeIfAbsent(name, key -> new Moments());
                moments.largest = Math.max(moments.largest, Math.abs(value));
              });
    }
    for (Description item : items) {
      item.features().forEach((name, value) -> Objects.requireNonNull(byName.get(name)).add(value));
    }
    // A feature that all items share tells none from another.
    byName.values().removeIf(moments -> moments.squares == 0);
    return byName.isEmpty() ? NONE : new FeatureScale(byName);
  }

  /** Returns an item's weights. Features are weighed once, until the item is described anew. */
  @SuppressWarnings("ReferenceEquality") // To compare the features would cost as much.
  public Weights weights(String id, Description item) {
    if (item.features().isEmpty() || byName.isEmpty()) {
      return Weights.ofTags(item.tags());
    }
    Weighed known = byId.get(id);
    if (known == null || known.item() != item) {
      known = new Weighed(item, weigh(item));
      byId.put(id, known);
    }
    return known.weights();
  }

  private Weights weigh(Description item) {
    double share = 1 / Math.sqrt(byName.size());
    SortedMap<String, Double> features = new TreeMap<>();
    item.features()
        .forEach(
            (name, value) -> {
              Moments moments = byName.get(name);
              if (moments != null) {
                features.put(name, share * moments.standardised(value));
              }
            });
    return Weights.of(features).plus(1, Weights.ofTags(item.tags()));
  }
}
