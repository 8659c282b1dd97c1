package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Observation;
import io.fitq.inference.Outcome;
import io.fitq.selection.SelectionCriterion;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItems;
import io.fitq.session.Checkpoint;
import io.fitq.session.Estimate;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that an open session has learnt, and how its kind of session goes on from there. */
public sealed interface Tally permits Evidence, Tracking, OneQuestion {
  /** Returns how many responses have counted. */
  int responses();

  int skips();

  /** Returns a rough share of the way to the end. */
  double progress();

  /** Returns the estimate, which may be infinite. */
  double estimate();

  double standardError();

  AppendLog<Observation> history();

  AppendLog<UsedItem> usedItems();

  /** Returns the study of a crowd that the session is part of. */
  default @Nullable UUID study() {
    return null;
  }

  /** Returns the header under which the session goes on, given the trait's settings of today. */
  SessionHeader header(SessionHeader stored, @Nullable Settings today);

  /** Returns an earlier use of an item, if the session may not count that item again. */
  @Nullable UsedItem earlierUse(Settings settings, @Nullable String itemId);

  /** Counts a response or a skip. */
  Tally plus(SessionHeader header, Lesson lesson);

  /** Returns the result if the response or skip that gave this tally ends the session. */
  @Nullable Estimate conclusion(SessionHeader header, Response latest, long now);

  /** Returns the result of a session that is ended from outside. */
  Estimate result(SessionHeader header, Outcome outcome, long now);

  /** Returns the estimate with its any-time interval. It may read the whole history. */
  Checkpoint checkpoint(Settings settings);

  /** Returns the plain difficulty to ask next. */
  double difficulty(SessionHeader header, Profiling profiling);

  SelectionCriterion merit(SessionHeader header, Profiling profiling);

  /**
   * Returns the item to ask next, or null if none is left.
   *
   * @param avoiding picks the best item that is not among the given ones
   * @param hasCandidates whether the event has said which items may come
   */
  @Nullable Question pick(Function<UsedItems, @Nullable Question> avoiding, boolean hasCandidates);
}
