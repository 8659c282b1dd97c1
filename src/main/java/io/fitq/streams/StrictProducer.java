package io.fitq.streams;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's producer, which keeps one invariant: <b>a transaction that does not commit at
 * the first attempt is the producer's last, and all the thread's tasks start again from the last
 * commit.</b>
 *
 * <p>The tasks share each transaction, yet Streams tries to mend a failed one task by task, and
 * then loses or repeats work: see docs/kafka-streams-faults.md. So it is never shown such a
 * failure. From the first one on, the producer claims to be fenced. Streams answers that by
 * dropping every task, the consumer's positions and the producer, whose successor settles the
 * transaction in doubt. Only a failure that would recur is shown, and it ends the thread.
 */
final class StrictProducer extends Interceptor<Producer<byte[], byte[]>> {
  /** A failure that comes back at once restarts the tasks no more often than this. */
  private static final Duration SHORTEST_LIFE = Duration.ofSeconds(1);

  private static final ThreadLocal<StrictProducer> OF_THREAD = new ThreadLocal<>();

  private final long bornAt = System.nanoTime();

  /** The first failure. A send's is set on the producer's own thread. */
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private boolean uncommitted;

  StrictProducer(Producer<byte[], byte[]> producer) {
    super(Producer.class, producer);
  }

  /** Says whether this thread's transactions go through such a producer. */
  static boolean guardsThisThread() {
    return OF_THREAD.get() != null;
  }

  /** Says whether the latest transaction of this thread is still open, or has failed. */
  static boolean hasUncommittedTransaction() {
    StrictProducer producer = OF_THREAD.get();
    return producer != null && producer.uncommitted;
  }

  @Override
  @Nullable Object intercept(Method method, Object[] arguments) throws Throwable {
    switch (method.getName()) {
      // Streams may retry this one, since no task runs before it has succeeded.
      case "initTransactions" -> OF_THREAD.set(this);
      case "beginTransaction" -> {
        uncommitted = true;
        return unlessFailed(method, arguments);
      }
      case "send" -> {
        Callback callback = arguments.length > 1 ? (Callback) arguments[1] : null;
        return callback == null
            ? unlessFailed(method, arguments)
            : unlessFailed(method, arguments[0], untilFailed(callback));
      }
      case "flush", "sendOffsetsToTransaction" -> {
        return unlessFailed(method, arguments);
      }
      case "commitTransaction" -> {
        unlessFailed(method, arguments);
        uncommitted = false;
        return null;
      }
      // Streams takes no fence from this call, so it is better to leave that to the next.
      case "partitionsFor" -> {
        return attempt(method, arguments);
      }
      case "abortTransaction" -> {
        abort();
        return null;
      }
      case "close" -> {
        if (failure.get() != null) {
          TimeUnit.NANOSECONDS.sleep(bornAt + SHORTEST_LIFE.toNanos() - System.nanoTime());
        }
      }
      default -> {}
    }
    return pass(method, arguments);
  }

  private @Nullable Object unlessFailed(Method method, Object... arguments) throws Throwable {
    Exception first = failure.get();
    if (first != null) {
      throw refusal(method, first);
    }
    return attempt(method, arguments);
  }

  private @Nullable Object attempt(Method method, Object... arguments) throws Throwable {
    try {
      return pass(method, arguments);
    } catch (RuntimeException e) {
      Exception first = failure.compareAndExchange(null, e);
      throw refusal(method, first == null ? e : first);
    }
  }

  /** Streams would store the offset of a write that is acknowledged after its task has closed. */
  private Callback untilFailed(Callback callback) {
    return (written, error) -> {
      if (error == null && failure.get() == null) {
        callback.onCompletion(written, null);
      } else if (error != null && failure.compareAndSet(null, error)) {
        callback.onCompletion(written, ThreadDeaths.isLasting(error) ? error : fenced(error));
      }
    };
  }

  private void abort() {
    failure.compareAndSet(null, new KafkaException("Kafka Streams aborted it"));
    try {
      client.abortTransaction();
    } catch (IllegalStateException | KafkaException e) {
      // The brokers or the next producer end the transaction. Streams accepts this exception.
      throw fenced(e);
    }
  }

  /** Streams recognises a fence by another exception in each call. */
  private static KafkaException refusal(Method method, Exception cause) {
    if (ThreadDeaths.isLasting(cause)) {
      return new KafkaException("a transaction failed", cause);
    }
    ProducerFencedException fenced = fenced(cause);
    return switch (method.getName()) {
      case "send" -> new KafkaException(fenced);
      case "flush" -> new TaskMigratedException("the producer takes no more", fenced);
      default -> fenced;
    };
  }

  private static ProducerFencedException fenced(Exception cause) {
    return new ProducerFencedException(
        "a transaction failed, so this thread's tasks start again from the last commit: " + cause);
  }
}
