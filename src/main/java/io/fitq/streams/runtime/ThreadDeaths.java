package io.fitq.streams.runtime;

import io.fitq.state.StoredFormatException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.rocksdb.RocksDBException;

/**
 * Replaces a stream thread that dies, unless a new one would meet the same error. A new thread has
 * a new producer and starts from the last commit, so nothing counts twice.
 */
public final class ThreadDeaths implements StreamsUncaughtExceptionHandler {
  private static final List<Class<? extends Throwable>> LASTING =
      List.of(
          Error.class,
          StoredFormatException.class,
          RocksDBException.class,
          UnsafeHostException.class,
          TaskAssignmentException.class,
          MissingSourceTopicException.class,
          ConfigException.class,
          // Among these are a refused login, a missing permission and a broker that is too old.
          InvalidConfigurationException.class,
          InvalidSessionTimeoutException.class,
          FencedInstanceIdException.class,
          RecordTooLargeException.class,
          InvalidTimestampException.class,
          PolicyViolationException.class);

  /** An error of no known kind has shown itself to be lasting when it ends this many in a row. */
  private static final int MOST_REPEATS = 5;

  /** Deaths are in a row if no more than this lies between them. */
  private static final Duration ROW = Duration.ofMinutes(2);

  private static final Duration PAUSE = Duration.ofSeconds(1);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final LongSupplier nanoTime;
  private long lastAt;
  private String lastKind = "";
  private int repeats;

  public ThreadDeaths(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Says whether the error is of a kind that only an operator can end. */
  static boolean isLasting(Throwable error) {
    Throwable cause = error.getCause();
    return LASTING.stream().anyMatch(kind -> kind.isInstance(error))
        || (cause != null && isLasting(cause));
  }

  @Override
  public StreamThreadExceptionResponse handle(Throwable error) {
    if (isLasting(error) || keepsRecurring(error)) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    try {
      // So that an outage does not make threads as fast as it can end them.
      closed.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  /** Ends the pauses, so that the application can close. */
  public void close() {
    closed.countDown();
  }

  private synchronized boolean keepsRecurring(Throwable error) {
    Throwable root = error;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      root = cause;
    }
    if (root instanceof KafkaException && !(root instanceof StreamsException)) {
      // What the clients say of the brokers recurs for as long as an outage lasts.
      return false;
    }
    // Not by its message or stack, which hold offsets or are dropped by the compiler.
    String kind = root.getClass().getName();
    long now = nanoTime.getAsLong();
    repeats = kind.equals(lastKind) && now - lastAt <= ROW.toNanos() ? repeats + 1 : 1;
    lastKind = kind;
    lastAt = now;
    return repeats >= MOST_REPEATS;
  }
}
