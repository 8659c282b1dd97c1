package io.fitq.streams.runtime;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's consumer, which keeps the users' stage from running far ahead of the second
 * stages. Users who are measured against stale items teach those items little.
 *
 * <p>The thread's news is counted in {@link Rounds}. Once a round is half full and committed, the
 * next begins, and the thread asks to be told when the stages have caught up. Only if that next
 * round fills up before the answer comes are the events paused, so a person seldom waits for it.
 */
public final class Backpressure extends Interceptor<Consumer<byte[], byte[]>> {
  /** The second stages, on whichever instances they run. */
  public interface Downstream {
    /** Says whether a topic's records give them news. */
    boolean isFedBy(String topic);

    /** Completes when the news so far has taken effect on this instance. */
    Future<?> catchUp();

    /** Returns the {@link System#nanoTime} at which they were last seen to get closer to that. */
    long movedAt();
  }

  /** Stages that get no further for this long are stuck: an owner may be dead, or restoring. */
  static final long PATIENCE_NANOS = Duration.ofSeconds(1).toNanos();

  private static final Duration LONGEST_HELD_POLL = Duration.ofMillis(2);
  private static final ThreadLocal<Backpressure> OF_THREAD = new ThreadLocal<>();

  private final LongSupplier nanoTime;
  private final Rounds rounds = new Rounds();

  /**
   * They are paused only during a poll, so Streams, which pauses and resumes too, never sees it.
   */
  private final Set<TopicPartition> held = new HashSet<>();

  private @Nullable Downstream downstream;
  private Future<?> caughtUp = CompletableFuture.completedFuture(null);
  private long commits;
  private long heldSince;
  private boolean holding;

  public Backpressure(Consumer<byte[], byte[]> consumer, LongSupplier nanoTime) {
    super(Consumer.class, consumer);
    this.nanoTime = nanoTime;
  }

  /** Notes that this thread has sent the news of one response. */
  public static void sent(String trait, Downstream to) {
    Backpressure ofThread = OF_THREAD.get();
    if (ofThread != null) {
      ofThread.downstream = to;
      ofThread.rounds.count(trait);
    }
  }

  @Override
  @Nullable Object intercept(Method method, Object[] arguments) {
    if (method.getName().equals("poll") && arguments[0] instanceof Duration timeout) {
      return poll(timeout);
    }
    if (method.getName().equals("pause") && arguments[0] instanceof Collection<?> partitions) {
      // A rebalance within a poll: these must stay paused after it.
      held.removeAll(partitions);
    }
    return pass(method, arguments);
  }

  private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    OF_THREAD.set(this);
    Downstream stages = downstream;
    if (stages == null) {
      return client.poll(timeout);
    }
    if (hasCommitted() && rounds.isHalfFull() && caughtUp.isDone()) {
      rounds.next();
      holding = false;
      caughtUp = stages.catchUp();
    }
    // Only time on hold counts, since until then this thread may be what keeps a stage waiting.
    long now = nanoTime.getAsLong();
    heldSince = holding ? heldSince : now;
    if (now - heldSince > PATIENCE_NANOS && now - stages.movedAt() > PATIENCE_NANOS) {
      rounds.widen();
    }
    holding = rounds.isFull();
    return holding ? pollWithoutEvents(stages, timeout) : client.poll(timeout);
  }

  /** A thread with other work may have begun the next transaction by the time that it polls. */
  private boolean hasCommitted() {
    long before = commits;
    commits = TransactionGuard.commits();
    return commits != before || !TransactionGuard.hasUncommittedTransaction();
  }

  /** To {@link CommitPace} the events then look drained, so it has the news committed. */
  private ConsumerRecords<byte[], byte[]> pollWithoutEvents(Downstream stages, Duration timeout) {
    client.assignment().stream().filter(each -> stages.isFedBy(each.topic())).forEach(held::add);
    held.removeAll(client.paused());
    client.pause(held);
    try {
      return client.poll(timeout.compareTo(LONGEST_HELD_POLL) < 0 ? timeout : LONGEST_HELD_POLL);
    } finally {
      held.retainAll(client.assignment());
      client.resume(held);
      held.clear();
    }
  }
}
