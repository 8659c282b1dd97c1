package io.fitq.service;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says in the log what a slow start is waiting for. A quick one prints nothing. */
final class StartUp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StartUp.class);
  private static final Duration QUICK_START = Duration.ofSeconds(5);
  private static final Duration QUICK_STEP = Duration.ofSeconds(1);
  private static final Duration REPEAT = Duration.ofSeconds(10);

  /**
   * What is waited for, in words that follow "Waiting".
   *
   * @param detail how far it has come, or what to check; it may change while the wait goes on
   */
  record Wait(String what, String detail) {}

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "fitq-start-up");
            thread.setDaemon(true);
            return thread;
          });

  private final long began = System.nanoTime();
  private volatile Supplier<@Nullable Wait> stage = () -> null;

  // The timer's own.
  private String current = "";
  private long since;
  private long due;

  /** Starts to watch, until it is closed. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
  void begin() {
    timer.scheduleWithFixedDelay(this::look, 0, 500, TimeUnit.MILLISECONDS);
  }

  void waiting(String what, String detail) {
    Wait wait = new Wait(what, detail);
    waiting(() -> wait);
  }

  /** For a stage in which the cause of the wait has to be looked up. */
  void waiting(Supplier<@Nullable Wait> cause) {
    this.stage = cause;
  }

  private void look() {
    Wait wait = stage.get();
    long nanos = System.nanoTime();
    if (wait == null || timer.isShutdown()) {
      return;
    }
    if (!wait.what().equals(current)) {
      current = wait.what();
      since = nanos;
      due = nanos + QUICK_STEP.toNanos();
    } else if (nanos - due >= 0 && nanos - began >= QUICK_START.toNanos()) {
      due = nanos + REPEAT.toNanos();
      LOG.info(
          "Waiting {} ({} s){}",
          wait.what(),
          TimeUnit.NANOSECONDS.toSeconds(nanos - since),
          wait.detail().isEmpty() ? "" : ": " + wait.detail());
    }
  }

  @Override
  public void close() {
    timer.shutdown();
  }
}
