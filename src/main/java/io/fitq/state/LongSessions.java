package io.fitq.state;

import io.fitq.inference.AppendLog;
import io.fitq.selection.UsedItem;
import io.fitq.step.Evidence;
import io.fitq.step.Session;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The used items of the long sessions that were saved last. Each response looks among them, and
 * would otherwise read and decode them all.
 */
final class LongSessions {
  private static final int FEWEST_ITEMS = 128;

  /** About three megabytes of heap. */
  private static final int MOST_ITEMS = 20_000;

  private final Map<UUID, AppendLog<UsedItem>> logs = new HashMap<>();
  private int items;

  void saved(@Nullable Session session) {
    if (session instanceof Session.Open open && open.tally() instanceof Evidence tally) {
      int size = tally.usedItems().size();
      if (size >= FEWEST_ITEMS && size <= MOST_ITEMS) {
        if (items + size > MOST_ITEMS) {
          logs.clear();
          items = 0;
        }
        logs.put(open.sessionId(), tally.usedItems());
        items += size;
      }
    }
  }

  void loaded(@Nullable Session session) {
    if (session instanceof Session.Open open && open.tally().usedItems().size() >= FEWEST_ITEMS) {
      AppendLog<UsedItem> known = logs.remove(open.sessionId());
      items -= known == null ? 0 : known.size();
      if (known != null && known.size() == open.tally().usedItems().size()) {
        open.tally().usedItems().reuse(known);
      }
    }
  }
}
