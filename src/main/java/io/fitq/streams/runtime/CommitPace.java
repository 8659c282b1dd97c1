package io.fitq.streams.runtime;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's consumer, which has the thread commit as soon as its input is drained. A person
 * then waits for no commit interval, and a backlog is committed only once in each.
 *
 * <p>Streams polls when it has processed all that it was given. If a transaction is open then and
 * no more input is waiting, the poll returns nothing and a commit is {@linkplain #isDue due}.
 */
public final class CommitPace extends Interceptor<Consumer<byte[], byte[]>> {
  /** The brokers are still ending a transaction when its commit returns, and stall the next. */
  private static final long SHORTEST_GAP_NANOS = Duration.ofMillis(5).toNanos();

  private static final ThreadLocal<Boolean> DUE = ThreadLocal.withInitial(() -> false);

  private final LongSupplier nanoTime;
  private long askedAt;
  private long notBefore;

  public CommitPace(Consumer<byte[], byte[]> consumer, LongSupplier nanoTime) {
    super(Consumer.class, consumer);
    this.nanoTime = nanoTime;
    this.notBefore = nanoTime.getAsLong();
  }

  /** Says whether this thread should commit now. {@link WriteBehindStore} tells Streams. */
  static boolean isDue() {
    return DUE.get() && TransactionGuard.hasUncommittedTransaction();
  }

  @Override
  @Nullable Object intercept(Method method, Object[] arguments) {
    return method.getName().equals("poll") && arguments[0] instanceof Duration timeout
        ? poll(timeout)
        : pass(method, arguments);
  }

  private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    long now = nanoTime.getAsLong();
    if (DUE.get()) {
      DUE.set(false);
      // Where commits are slow, so are fetches, and the input only seems drained at first.
      notBefore = now + Math.max(SHORTEST_GAP_NANOS, (now - askedAt) / 2);
    }
    if (!TransactionGuard.hasUncommittedTransaction()) {
      return client.poll(timeout);
    }
    if (now - notBefore < 0) {
      // The consumer counts in whole milliseconds, and would spin through a fraction of one.
      long millis = Duration.ofNanos(notBefore - now).toMillis() + 1;
      return client.poll(Duration.ofMillis(Math.min(millis, timeout.toMillis())));
    }
    if (!isDrained()) {
      return client.poll(timeout);
    }
    DUE.set(true);
    askedAt = now;
    return ConsumerRecords.empty();
  }

  /** It goes by what the latest fetches said, and asks no broker. */
  private boolean isDrained() {
    // Those of tasks that are restoring.
    Set<TopicPartition> paused = client.paused();
    for (TopicPartition partition : client.assignment()) {
      if (!paused.contains(partition) && client.currentLag(partition).orElse(0) > 0) {
        return false;
      }
    }
    return true;
  }
}
