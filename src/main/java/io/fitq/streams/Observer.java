package io.fitq.streams;

import io.fitq.items.LearntItem;
import io.fitq.session.Output;
import io.fitq.state.Repair;
import io.fitq.step.Event;
import org.jspecify.annotations.Nullable;

/**
 * Hears what the topology does, for metrics. It is called on the stream threads before the commit,
 * so work that is redone after a failure is heard twice.
 */
public interface Observer {
  /** Hears nothing. */
  Observer NONE = new Observer() {};

  /** An event was handled. Its type is null if it could not be read. */
  default void handled(Event.@Nullable Type type) {}

  /** Handling one of a sample of the events took this many nanoseconds. */
  default void timed(long nanos) {}

  /** A query, an estimate or a rejection was emitted. */
  default void emitted(Output output) {}

  /** An event was on another partition than its user's, and was sent on. */
  default void detoured() {}

  /** A record of the catalog's topic, or of a second stage's, was invalid and was skipped. */
  default void skippedItem() {}

  /** This instance heard what was learnt of an item. Null stands for nothing. */
  default void learnt(@Nullable LearntItem before, @Nullable LearntItem after) {}

  /** A response taught its item nothing, or an item lost its only one, for lack of room. */
  default void overItemLimit() {}

  /** A value that a second stage had stored, such as an item, was found damaged. */
  default void damagedItem() {}

  /** A stored session was found damaged, for the first time since its task started. */
  default void damagedSession() {}

  /** The store mended a damaged record of its own. */
  default void repaired(Repair repair) {}
}
