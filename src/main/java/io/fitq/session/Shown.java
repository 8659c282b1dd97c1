package io.fitq.session;

import io.fitq.session.Refusal.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a user really saw, from a response or a skip.
 *
 * @param source null unless the session asks a catalog's items
 * @param pending null if the event opens the session
 */
record Shown(SessionHeader header, @Nullable ItemSource source, @Nullable Question pending) {

  /** Returns the question, or null if the event names an item of unknown parameters. */
  @Nullable Question by(Event event) {
    String itemId = event.itemId();
    if (itemId != null && source != null) {
      // The pending item counts as it was asked, whatever the catalog says by now.
      return pending != null && itemId.equals(pending.itemId())
          ? pending
          : source.named(itemId, event.difficulty());
    }
    Double difficulty = event.difficulty();
    if (difficulty == null) {
      return itemId == null ? pending : null;
    }
    // A client that echoes a catalog query's difficulty without its id still means that item.
    return pending != null && isEcho(difficulty, pending)
        ? pending
        : new Question(header.plainItem(difficulty), null, null);
  }

  /** Says whether an event refers to a query for which a shortlist had left no item. */
  boolean isNothing(Event event) {
    return source != null
        && pending != null
        && pending.itemId() == null
        && event.itemId() == null
        && event.difficulty() == null;
  }

  /** Returns the refusal of an event for which {@link #by} is null. */
  Transition unknownItem(Event event) {
    return Transition.refused(
        Reason.UNKNOWN_ITEM,
        source != null
            ? "itemId '" + event.itemId() + "' is not in the trait's catalog; import it first"
            : "itemId needs a trait with catalog: true; send the difficulty instead");
  }

  /** Says whether a difficulty is the pending one, after a trip through a float or through text. */
  private boolean isEcho(double difficulty, Question asked) {
    double exact = asked.item().difficulty();
    double error = Math.abs(difficulty - exact);
    if (asked.itemId() != null) {
      // Six significant digits or six decimals, as C's %g and %f print.
      return error <= Math.max(5e-7, 5e-6 * Math.abs(exact));
    }
    // Far from 0 a float is coarser than ε, and the user may really have been shown that one.
    return error == 0
        || (header.settings().drawsItsQuestions()
            && (float) difficulty == (float) exact
            && error <= header.settings().get(Setting.EPSILON) / 100);
  }
}
