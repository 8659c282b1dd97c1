package io.fitq.items;

import io.fitq.items.BradleyTerry.Entrant;
import io.fitq.items.Votes.Meetings;
import io.fitq.model.Belief;
import io.fitq.model.Item;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps up with the difficulties that the votes give, for predictions and for the choice of pairs.
 * An item whose votes change is fitted against its opponents as they stand, and all are fitted
 * together whenever a quarter of the votes are new. One thread may write while others read.
 */
final class Standings {
  private static final int NEW_VOTES_ONE_IN = 4;
  private static final int MOST_STEPS = 8;

  /** A Newton step of this length leaves an error of about its square. */
  private static final double SHORT_STEP = 0.1;

  private record Standing(Entrant entrant, Belief difficulty) {}

  private final Map<String, Standing> byId = new ConcurrentHashMap<>();
  private long votes;
  private long changedSinceFit;

  /** Returns an item's difficulty, with the variance that it has against its opponents. */
  @Nullable Belief of(String id) {
    Standing standing = byId.get(id);
    return standing == null ? null : standing.difficulty;
  }

  void put(Entrant item, double slope) {
    Standing before = byId.get(item.id());
    Belief from = before == null ? item.prior() : before.difficulty;
    byId.put(item.id(), new Standing(item, fitted(item, from, slope)));
    count(item.votes().total() - (before == null ? 0 : before.entrant.votes().total()), slope);
  }

  void remove(String id, double slope) {
    Standing before = byId.remove(id);
    if (before != null) {
      count(-before.entrant.votes().total(), slope);
    }
  }

  private void count(long change, double slope) {
    votes += change;
    changedSinceFit += Math.abs(change);
    if (changedSinceFit * NEW_VOTES_ONE_IN > votes) {
      fitAll(slope);
    }
  }

  private Belief fitted(Entrant item, Belief from, double slope) {
    Belief now = from;
    double step = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_STEPS && Math.abs(step) > SHORT_STEP; round++) {
      double precision = item.precision(slope);
      double gradient = precision * slope * (now.mean() - item.prior().mean());
      for (Meetings claimed : item.votes().meetings()) {
        Standing other = byId.get(claimed.opponent());
        Meetings met = other == null ? null : other.entrant.votes().confirmed(item.id(), claimed);
        if (other != null && met != null) {
          double chance = BradleyTerry.logistic(slope * (other.difficulty.mean() - now.mean()));
          gradient += met.points() - (double) met.total() * chance;
          precision += (double) met.total() * chance * (1 - chance);
        }
      }
      step = gradient / precision;
      double gain = step * BradleyTerry.damping(Math.abs(step));
      now = belief(now.mean() - gain / slope, 1 / precision, slope);
    }
    return now;
  }

  private void fitAll(double slope) {
    List<Entrant> all = byId.values().stream().map(Standing::entrant).toList();
    BradleyTerry fit = new BradleyTerry(all, slope);
    for (int i = 0; i < all.size(); i++) {
      Belief difficulty = belief(fit.difficulty(i), fit.conditionalVariance(i), slope);
      byId.put(all.get(i).id(), new Standing(all.get(i), difficulty));
    }
    changedSinceFit = 0;
  }

  static Belief belief(double difficulty, double varianceOfOdds, double slope) {
    return new Belief(Item.bounded(difficulty), varianceOfOdds / (slope * slope));
  }
}
