package io.fitq.replay;

import io.fitq.calibration.LoggedResponse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a sample of sessions, bounded in size however long the log is. Each session draws
 * a lot, and those with the highest lots are dropped, so the order of the rows does not matter.
 */
final class RecordSample {
  private record Kept(List<LoggedResponse> responses, Set<String> itemIds) {}

  private static final int MAX_ANSWERS = 20_000;
  private static final int MAX_ANSWERS_A_SESSION = 500;

  private final TreeMap<Long, Kept> byLot = new TreeMap<>();
  private long lowestDropped = Long.MAX_VALUE;
  private int answers;

  /** Adds an answer, unless the session has answered that item before. */
  void add(long session, @Nullable String itemId, LoggedResponse response) {
    long lot = new SplittableRandom(session).nextLong();
    if (lot >= lowestDropped) {
      return;
    }
    Kept kept = byLot.computeIfAbsent(lot, first -> new Kept(new ArrayList<>(), new HashSet<>()));
    if (kept.responses().size() == MAX_ANSWERS_A_SESSION
        || (itemId != null && !kept.itemIds().add(itemId))) {
      return;
    }
    kept.responses().add(response);
    if (++answers > MAX_ANSWERS) {
      Map.Entry<Long, Kept> dropped = Objects.requireNonNull(byLot.pollLastEntry());
      lowestDropped = dropped.getKey();
      answers -= dropped.getValue().responses().size();
    }
  }

  List<List<LoggedResponse>> records() {
    return byLot.values().stream().map(Kept::responses).toList();
  }
}
