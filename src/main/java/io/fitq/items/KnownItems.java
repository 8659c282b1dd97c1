package io.fitq.items;

import io.fitq.selection.ListedItem;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The known items as a gauge of the learnt scale. They are fitted to their answers like any item,
 * so where those fits lie beside the catalog's values, the learnt items do too. Threads may share
 * it.
 */
final class KnownItems {
  /** In units of 1/slope. One row with a wrong number says no more than this about the scale. */
  private static final double MOST_SHIFT = 2;

  private record Reading(double shift, double weight) {}

  private final Map<String, Reading> readings = new HashMap<>();
  private double weights;
  private double shifts;
  private volatile double displacement;
  private volatile boolean empty = true;

  /** Takes up an item's row and fit, whether or not it is known. */
  synchronized void put(String id, @Nullable ListedItem row, @Nullable LearntItem learnt) {
    Reading before = readings.remove(id);
    if (before != null) {
      add(before, -1);
    }
    if (row != null && row.isKnown() && row.difficulty() != null) {
      Reading reading =
          learnt == null ? new Reading(0, 0) : read(row.difficulty(), learnt.belief());
      readings.put(id, reading);
      add(reading, 1);
    }
    empty = readings.isEmpty();
    displacement =
        empty || weights <= 0
            ? 0
            : Math.max(0, Math.abs(shifts) / weights - 2 / Math.sqrt(weights));
  }

  boolean isEmpty() {
    return empty;
  }

  /** Returns the size of the mean shift, less two standard errors. */
  double displacement() {
    return displacement;
  }

  private static Reading read(double difficulty, ItemBelief fit) {
    double most = MOST_SHIFT / fit.slope();
    return new Reading(
        Math.max(-most, Math.min(most, fit.difficulty() - difficulty)),
        ItemFit.precision(fit.doubt()) * fit.slope() * fit.slope());
  }

  private void add(Reading reading, int sign) {
    weights += sign * reading.weight();
    shifts += sign * reading.weight() * reading.shift();
  }
}
