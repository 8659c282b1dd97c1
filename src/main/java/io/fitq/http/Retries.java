package io.fitq.http;

import io.fitq.step.Event;

/** Tells a caller who heard no output how to send their event again. */
final class Retries {
  private Retries() {}

  /** Adds the advice to a problem after which a recognisable event's fate is unknown. */
  static Problem advise(Problem problem, Event event) {
    if (event.type() == Event.Type.FORGET) {
      return problem.followedBy("The event may still count. A FORGET is safe to send again", null);
    }
    return problem.followedBy(
        "The event may still count. Send it again "
            + (event.eventId() == null ? "unchanged" : "with the eventId of this answer")
            + ", and it counts at most once. If that gets DUPLICATE, it has counted: look the"
            + " session up for the pending query or the result",
        event.eventId());
  }
}
