package io.fitq.streams.runtime;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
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

    /** Completes with true when the news so far has taken effect here, or false if it is stuck. */
    CompletableFuture<Boolean> catchUp();
  }

  private static final Duration LONGEST_HELD_POLL = Duration.ofMillis(2);
  private static final ThreadLocal<Backpressure> OF_THREAD = new ThreadLocal<>();

  private final Rounds rounds = new Rounds();

  /**
   * They are paused only during a poll, so Streams, which pauses and resumes too, never sees it.
   */
  private final Set<TopicPartition> held = new HashSet<>();

  private @Nullable Downstream downstream;
  private CompletableFuture<Boolean> caughtUp = CompletableFuture.completedFuture(true);
  private long commits;

  public Backpressure(Consumer<byte[], byte[]> consumer) {
    super(Consumer.class, consumer);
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
      rounds.next(/* stuck= */ !caughtUp.join());
      caughtUp = stages.catchUp();
    }
    return rounds.isFull() ? pollWithoutEvents(stages, timeout) : client.poll(timeout);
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
