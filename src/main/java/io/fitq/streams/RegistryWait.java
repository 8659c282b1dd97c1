package io.fitq.streams;

import io.fitq.cluster.Connection;
import io.fitq.wire.RecordType;
import io.fitq.wire.RegistryException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a thread until the schema registry answers. The wait may outlast the open transaction;
 * Streams then aborts it and reads the same events again, so nothing is lost or counted twice.
 */
public final class RegistryWait {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryWait.class);
  private static final int ATTEMPTS_PER_WARNING = 30;

  private final CountDownLatch abandoned = new CountDownLatch(1);

  /**
   * Ends a wait when the application closes. Streams answers this type by dropping the open
   * transaction. Any other would be logged as a failure, and a handler that is set to continue
   * would commit the event without its having been applied.
   */
  static final class Abandoned extends TaskMigratedException {
    private static final long serialVersionUID = 1;

    private Abandoned() {
      super("fitq is closing while an event waits for the schema registry; it will be read again");
      setStackTrace(new StackTraceElement[0]);
    }
  }

  /** Waits out any failure: a refused login is no more the event's fault than an outage is. */
  <T> T until(Supplier<T> call) {
    return until(call, e -> true);
  }

  /** Settles a type's schema id at start-up: an outage is waited out, but a refusal is thrown. */
  public static void prepare(Connection connection, RecordType type) {
    new RegistryWait()
        .until(
            () -> {
              connection.writer().prepare(type);
              return type;
            },
            RegistryException::isOutage);
  }

  private <T> T until(Supplier<T> call, Predicate<RegistryException> worthWaiting) {
    for (int attempt = 0; ; attempt++) {
      try {
        return call.get();
      } catch (RegistryException e) {
        if (!worthWaiting.test(e)) {
          throw e;
        }
        if (attempt % ATTEMPTS_PER_WARNING == 0) {
          LOG.warn("Events wait: {}", e.getMessage());
        }
        if (!pause()) {
          throw new Abandoned();
        }
      }
    }
  }

  /** Makes every wait end, so that the application can close. */
  void abandon() {
    abandoned.countDown();
  }

  private boolean pause() {
    try {
      return !abandoned.await(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
