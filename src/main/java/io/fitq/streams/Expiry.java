package io.fitq.streams;

import io.fitq.state.Erasures;
import io.fitq.state.SessionStore;
import io.fitq.state.StoredSession;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** Ends idle sessions and drops old results and profiles, a little at a time, by the wall clock. */
final class Expiry {
  /** Each round costs a commit, so an idle partition gets few. */
  private static final Duration ROUND = Duration.ofSeconds(1);

  private static final Duration ROUND_WITH_BACKLOG = Duration.ofMillis(50);

  /** Short, so that live users get their turn and no transaction nears its time-out. */
  private static final Duration TIME_BUDGET = Duration.ofMillis(5);

  private static final int BATCH = 32;

  private final ProcessorContext<?, ?> context;
  private final SessionStore store;
  private final Erasures erasures;
  private final DamagedSessions damaged;
  private final Emitter emitter;
  private final LongSupplier caughtUpTo;
  private @Nullable Cancellable rounds;
  private @Nullable Cancellable extraRounds;

  Expiry(
      ProcessorContext<?, ?> context,
      SessionStore store,
      Erasures erasures,
      DamagedSessions damaged,
      Emitter emitter,
      LongSupplier caughtUpTo) {
    this.context = context;
    this.store = store;
    this.erasures = erasures;
    this.damaged = damaged;
    this.emitter = emitter;
    this.caughtUpTo = caughtUpTo;
  }

  void start() {
    rounds = context.schedule(ROUND, PunctuationType.WALL_CLOCK_TIME, this::round);
  }

  /** Streams keeps a task's schedules when it closes the processors, and may then revive it. */
  void stop() {
    if (rounds != null) {
      rounds.cancel();
    }
    if (extraRounds != null) {
      extraRounds.cancel();
    }
  }

  private void round(long now) {
    boolean backlog = work(now);
    if (backlog && extraRounds == null) {
      extraRounds =
          context.schedule(ROUND_WITH_BACKLOG, PunctuationType.WALL_CLOCK_TIME, this::round);
    } else if (!backlog && extraRounds != null) {
      extraRounds.cancel();
      extraRounds = null;
    }
  }

  /** Returns whether time ran out first. */
  private boolean work(long now) {
    // An answer that is still waiting in the topic must not be overtaken.
    long horizon = Math.min(now, caughtUpTo.getAsLong());
    long started = System.nanoTime();
    while (erasures.dropBefore(horizon, BATCH)) {
      if (System.nanoTime() - started > TIME_BUDGET.toNanos()) {
        return true;
      }
    }
    for (List<SessionStore.Due> batch = store.due(horizon, BATCH);
        !batch.isEmpty();
        batch = store.due(horizon, BATCH)) {
      for (SessionStore.Due due : batch) {
        settle(due, horizon, now);
        if (System.nanoTime() - started > TIME_BUDGET.toNanos()) {
          return true;
        }
      }
    }
    return false;
  }

  /** All that can meet damage comes before the first write, so a damaged session stays whole. */
  private void settle(SessionStore.Due due, long horizon, long now) {
    String userId = due.userId();
    String trait = due.trait();
    StoredSession stored = damaged.attempt(userId, trait, () -> store.load(userId, trait));
    Session.Ended ended =
        stored != null
                && stored.session() instanceof Session.Open open
                && open.deadline() <= horizon
            ? damaged.attempt(userId, trait, () -> store.use(() -> Sessions.expire(open, now)))
            : null;
    if (damaged.contains(userId, trait)) {
      store.passOver(due);
      return;
    }
    store.dismiss(due);
    if (stored != null && store.age(stored, ended, horizon, now)) {
      emitter.retract(userId, trait, now);
    }
    if (stored != null && ended != null) {
      emitter.abandon(stored.session(), now);
      emitter.announce(ended.estimate(), now);
    }
  }
}
