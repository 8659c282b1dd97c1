package io.fitq.selection;

import java.util.Collection;

/**
 * Where a catalog's difficulties lie, and how steep its items are.
 *
 * @param lowest the 2nd percentile, since a flat item's difficulty can be anywhere
 * @param highest the 98th
 * @param slope the median
 * @param few whether there are under ten items
 */
public record Spread(
    double lowest,
    double lowerQuartile,
    double median,
    double upperQuartile,
    double highest,
    double slope,
    boolean few) {

  /** Measures items, of which there must be some. */
  static Spread of(Collection<CatalogItem> items) {
    double[] difficulties =
        items.stream().mapToDouble(entry -> entry.item().difficulty()).sorted().toArray();
    double[] slopes = items.stream().mapToDouble(entry -> entry.item().slope()).sorted().toArray();
    return new Spread(
        quantile(difficulties, 0.02),
        quantile(difficulties, 0.25),
        quantile(difficulties, 0.5),
        quantile(difficulties, 0.75),
        quantile(difficulties, 0.98),
        quantile(slopes, 0.5),
        items.size() < 10);
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
