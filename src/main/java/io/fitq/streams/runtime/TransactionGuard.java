package io.fitq.streams.runtime;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a stream thread and its producer, and keeps one invariant: <b>a transaction that
 * does not commit at the first attempt is the producer's last, and all the thread's tasks start
 * again from the last commit.</b>
 *
 * <p>The tasks share each transaction, yet Streams tries to mend a failed one task by task, and
 * then loses or repeats work: see src/test/upstream. So it is never shown such a failure. From the
 * first one on, the producer claims to be fenced. Streams answers that by dropping every task, the
 * consumer's positions and the producer, whose successor settles the transaction in doubt. Only a
 * failure that would recur is shown, and it ends the thread.
 */
public final class TransactionGuard {
  /** The producer's methods that bear on a transaction. */
  enum Call {
    INIT("initTransactions"),
    BEGIN("beginTransaction"),
    PARTITIONS_FOR("partitionsFor"),
    SEND("send"),
    FLUSH("flush"),
    SEND_OFFSETS("sendOffsetsToTransaction"),
    COMMIT("commitTransaction"),
    ABORT("abortTransaction"),
    CLOSE("close");

    private static final Map<String, Call> BY_METHOD =
        Stream.of(values()).collect(Collectors.toMap(call -> call.method, call -> call));

    private final String method;

    Call(String method) {
      this.method = method;
    }
  }

  /** A failure that comes back at once restarts the tasks no more often than this. */
  private static final Duration SHORTEST_LIFE = Duration.ofSeconds(1);

  private static final ThreadLocal<TransactionGuard> OF_THREAD = new ThreadLocal<>();

  private final long bornAt = System.nanoTime();

  /** The first failure. A send's is set on the producer's own thread. */
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private boolean uncommitted;
  private long commits;

  /** Says whether this thread's transactions go through a guard. */
  public static boolean guardsThisThread() {
    return OF_THREAD.get() != null;
  }

  /** Says whether the latest transaction of this thread is still open, or has failed. */
  static boolean hasUncommittedTransaction() {
    TransactionGuard guard = OF_THREAD.get();
    return guard != null && guard.uncommitted;
  }

  /** Returns how many transactions this thread's producer has committed. */
  static long commits() {
    TransactionGuard guard = OF_THREAD.get();
    return guard == null ? 0 : guard.commits;
  }

  /** Returns any producer under a guard of its own. */
  public static Producer<byte[], byte[]> around(Producer<byte[], byte[]> producer) {
    TransactionGuard guard = new TransactionGuard();
    return new Interceptor<Producer<byte[], byte[]>>(Producer.class, producer) {
      @Override
      @Nullable Object intercept(Method method, Object[] arguments) {
        Call call = Call.BY_METHOD.get(method.getName());
        if (call == Call.SEND && arguments.length > 1) {
          arguments[1] = guard.untilFailed((Callback) arguments[1]);
        }
        return call == null
            ? pass(method, arguments)
            : guard.call(call, () -> pass(method, arguments));
      }
    }.asClient();
  }

  /** Has the producer do some work, if the invariant allows it. */
  <T extends @Nullable Object> T call(Call call, Supplier<T> work) {
    return switch (call) {
      case BEGIN, SEND, FLUSH, SEND_OFFSETS, COMMIT -> inTransaction(call, work);
      // Streams takes no fence from this call, so an earlier failure is left to the next.
      case PARTITIONS_FOR -> attempt(call, work);
      case ABORT -> abort(work);
      // Streams may retry this one, since no task runs before it has succeeded.
      case INIT -> {
        OF_THREAD.set(this);
        yield work.get();
      }
      case CLOSE -> {
        if (failure.get() != null) {
          LockSupport.parkNanos(bornAt + SHORTEST_LIFE.toNanos() - System.nanoTime());
        }
        yield work.get();
      }
    };
  }

  /** As {@link #call}, for a method that returns nothing. */
  void run(Call call, Runnable work) {
    call(
        call,
        () -> {
          work.run();
          return call;
        });
  }

  /** Streams would store the offset of a write that is acknowledged after its task has closed. */
  Callback untilFailed(@Nullable Callback callback) {
    return (written, error) -> {
      boolean heard = error == null ? failure.get() == null : failure.compareAndSet(null, error);
      if (heard && callback != null) {
        callback.onCompletion(
            written, error == null || ThreadDeaths.isLasting(error) ? error : fenced(error));
      }
    };
  }

  private <T extends @Nullable Object> T inTransaction(Call call, Supplier<T> work) {
    uncommitted |= call == Call.BEGIN;
    Exception first = failure.get();
    if (first != null) {
      throw refusal(call, first);
    }
    T result = attempt(call, work);
    if (call == Call.COMMIT) {
      uncommitted = false;
      commits++;
    }
    return result;
  }

  private <T extends @Nullable Object> T attempt(Call call, Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      Exception first = failure.compareAndExchange(null, e);
      throw refusal(call, first == null ? e : first);
    }
  }

  private <T extends @Nullable Object> T abort(Supplier<T> work) {
    failure.compareAndSet(null, new KafkaException("Kafka Streams aborted it"));
    try {
      return work.get();
    } catch (IllegalStateException | KafkaException e) {
      // The brokers or the next producer end the transaction. Streams accepts this exception.
      throw fenced(e);
    }
  }

  /** Streams recognises a fence by another exception in each call. */
  private static KafkaException refusal(Call call, Exception cause) {
    if (ThreadDeaths.isLasting(cause)) {
      return new KafkaException("a transaction failed", cause);
    }
    ProducerFencedException fenced = fenced(cause);
    return switch (call) {
      case SEND -> new KafkaException(fenced);
      case FLUSH -> new TaskMigratedException("the producer takes no more", fenced);
      default -> fenced;
    };
  }

  private static ProducerFencedException fenced(Exception cause) {
    return new ProducerFencedException(
        "a transaction failed, so this thread's tasks start again from the last commit: " + cause);
  }
}
