package io.fitq.cluster;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a question to Kafka again and again, from a thread and an admin client of its own. */
public final class AdminPoller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AdminPoller.class);

  private final Admin admin;
  private final ScheduledExecutorService timer;

  /** Starts at once. The question must not wait for its answer, which may never come. */
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  public AdminPoller(Cluster cluster, String name, Duration pause, Consumer<Admin> question) {
    this.admin = cluster.admin();
    this.timer =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            });
    timer.scheduleWithFixedDelay(() -> ask(question), 0, pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }

  /** A timer never repeats a task that has thrown, and says nothing. */
  private void ask(Consumer<Admin> question) {
    try {
      question.accept(admin);
    } catch (RuntimeException e) {
      if (!timer.isShutdown()) {
        LOG.warn("A check of Kafka failed, and will be repeated", e);
      }
    }
  }
}
