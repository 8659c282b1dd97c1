package io.fitq.items;

import io.fitq.items.BradleyTerry.Entrant;
import io.fitq.model.Belief;
import io.fitq.selection.ListedItem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The items that have votes, ranked by one fit to all of them. The same counts always give the same
 * board. Its errors are those of a normal approximation, and certify nothing.
 *
 * @param places by the item's id, best first
 */
public record Leaderboard(Map<String, Place> places) {
  public static final Leaderboard NONE = new Leaderboard(Map.of());

  /** A difference of so many standard errors tells two items apart, at 95%. */
  private static final double APART = 1.96;

  /** Past this many items times pairs, the errors leave out how the items are correlated. */
  private static final double MOST_WORK = 1e7;

  /**
   * One item's line.
   *
   * @param rank from 1
   * @param score the log-odds that it is preferred to an item with the board's mean score
   * @param error the standard error of the score
   * @param apartFromNext whether the votes tell it from the next rank; null on the last
   * @param difficulty the score and its error on the trait's own scale
   */
  public record Place(
      int rank,
      double score,
      double error,
      long votes,
      @Nullable Boolean apartFromNext,
      Belief difficulty) {
    /** The names of a place's fields in every output. */
    public static final List<String> FIELDS =
        List.of("rank", "score", "se_score", "votes", "apartFromNext");

    public List<@Nullable Object> values() {
      return Arrays.<@Nullable Object>asList(rank, score, error, votes, apartFromNext);
    }
  }

  /** The variance of an item's score, and that of its lead over the next. */
  private record Spread(double own, double lead) {}

  /** Returns the board of a trait's catalog rows and learnt items, both by id. */
  public static Leaderboard of(Map<String, ListedItem> rows, Map<String, LearntItem> learnt) {
    List<Entrant> entrants =
        learnt.entrySet().stream()
            .filter(each -> !each.getValue().votes().isEmpty())
            .map(each -> entrant(each.getKey(), rows.get(each.getKey()), each.getValue()))
            .sorted(Comparator.comparing(Entrant::id))
            .toList();
    // They differ only after the trait's slope was changed, and a busy item has the latest.
    return entrants.stream()
        .map(Entrant::votes)
        .max(Comparator.comparingLong(Votes::total))
        .map(busiest -> of(entrants, busiest.slope()))
        .orElse(NONE);
  }

  static Entrant entrant(String id, @Nullable ListedItem row, LearntItem learnt) {
    Double known = row != null && row.isKnown() ? row.difficulty() : null;
    Belief prior = known != null ? new Belief(known, 0) : learnt.belief().ofDifficulty();
    return new Entrant(id, prior, learnt.votes());
  }

  private static Leaderboard of(List<Entrant> entrants, double slope) {
    BradleyTerry fit = new BradleyTerry(entrants, slope);
    int[] order =
        IntStream.range(0, entrants.size())
            .filter(i -> fit.votes(i) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(fit::difficulty))
            .mapToInt(i -> i)
            .toArray();
    double centre = Arrays.stream(order).mapToDouble(fit::difficulty).average().orElse(0);
    Spread[] spreads =
        (double) order.length * fit.pairs() <= MOST_WORK
            ? spreads(fit, order, entrants.size())
            : roughSpreads(fit.roughVariances(), order);
    Map<String, Place> places = new LinkedHashMap<>();
    for (int rank = 0; rank < order.length; rank++) {
      double difficulty = fit.difficulty(order[rank]);
      double variance = Math.max(0, spreads[rank].own);
      Boolean apart =
          rank + 1 == order.length
              ? null
              : slope * (fit.difficulty(order[rank + 1]) - difficulty)
                  > APART * Math.sqrt(spreads[rank].lead);
      places.put(
          entrants.get(order[rank]).id(),
          new Place(
              rank + 1,
              slope * (centre - difficulty),
              Math.sqrt(variance),
              fit.votes(order[rank]),
              apart,
              Standings.belief(difficulty, variance, slope)));
    }
    return new Leaderboard(places);
  }

  /** Scores are measured from their mean, since the votes say nothing of where that lies. */
  private static Spread[] spreads(BradleyTerry fit, int[] order, int entrants) {
    Spread[] spreads = new Spread[order.length];
    for (int rank = order.length - 1; rank >= 0; rank--) {
      double[] contrast = new double[entrants];
      Arrays.stream(order).forEach(i -> contrast[i] = -1.0 / order.length);
      contrast[order[rank]] += 1;
      double[] covariances = fit.covarianceTimes(contrast);
      double own = BradleyTerry.dot(contrast, covariances);
      int next = Math.min(rank + 1, order.length - 1);
      double shared = own - covariances[order[rank]] + covariances[order[next]];
      spreads[rank] = new Spread(own, next == rank ? 0 : own + spreads[next].own - 2 * shared);
    }
    return spreads;
  }

  private static Spread[] roughSpreads(double[] variances, int[] order) {
    Spread[] spreads = new Spread[order.length];
    Arrays.setAll(
        spreads,
        rank -> {
          double own = variances[order[rank]];
          return new Spread(own, own + variances[order[Math.min(rank + 1, order.length - 1)]]);
        });
    return spreads;
  }
}
