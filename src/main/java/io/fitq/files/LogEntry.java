package io.fitq.files;

import io.fitq.step.Event;

/**
 * One event of a log, with the line on which it stands.
 *
 * @param implied whether the reader put it in, to part a person's two attempts
 */
public record LogEntry(long line, String user, Event event, boolean implied) {
  /** Whose session an event belongs to. */
  record Owner(String user, String trait) {}

  Owner owner() {
    return new Owner(user, event.trait());
  }
}
