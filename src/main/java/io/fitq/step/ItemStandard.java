package io.fitq.step;

import io.fitq.inference.Promise;
import io.fitq.items.Choice;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.selection.ItemPool;
import io.fitq.session.Settings;
import java.util.List;

/** What a session demands of the learnt items that it counts and asks. */
enum ItemStandard {
  /** It gathers no evidence, so even votes may have a say in an item's curve. */
  NONE,
  /** It counts every item, and guarantees nothing. */
  ANY,
  SETTLED,
  /** The zero of learnt items moves with the users who come, and a cut must not move. */
  KNOWN;

  static ItemStandard of(Settings session, LiveItems items) {
    if (session.promise() == Promise.CLASSIFICATION || ItemLearning.hasMoved(session, items)) {
      return KNOWN;
    }
    return session.promise().isGuarantee() ? SETTLED : session.isEndless() ? NONE : ANY;
  }

  /** Returns an item as the session may see it. */
  LiveItem view(LiveItem item) {
    return this == NONE ? item : item.withVotes(null);
  }

  /** Says whether a guarantee may rest on an item. */
  boolean isMetBy(LiveItem item) {
    return this == KNOWN ? item.isAnchor() : item.isSettled();
  }

  /**
   * Returns the pools to ask from, in order. An item that is unsettled may count for the next user,
   * so it is worth asking, but none becomes known.
   */
  List<ItemPool> pools(Choice choice, boolean areCandidates) {
    return switch (this) {
      case NONE, ANY -> List.of(choice);
      case SETTLED -> List.of(choice::bestSettled, choice);
      case KNOWN -> areCandidates ? List.of(choice::bestKnown, choice) : List.of(choice::bestKnown);
    };
  }
}
