package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.session.Estimate;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Users of a {@link ClosedLoop} who answer each item by its true curve. */
public record FaithfulUsers(ClosedLoop loop, Catalog truth, RandomGenerator random) {
  /** Runs the session of a new user at θ to its end, or closes it after so many responses. */
  public Estimate run(Settings trait, double theta, int mostResponses, boolean teaches, long seed) {
    Function<Query, Event> user =
        query -> {
          Item item = truth.get(query.itemId()).item();
          boolean yes = random.nextDouble() < trait.plain().model().probability(item, theta);
          return Event.response(Event.DEFAULT_TRAIT, yes, null, null);
        };
    return loop.visit(trait, user, mostResponses, teaches, seed).result();
  }
}
