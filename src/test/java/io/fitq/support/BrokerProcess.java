package io.fitq.support;

import io.fitq.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Kafka broker in a process of its own, which can be killed and started again. */
public final class BrokerProcess implements AutoCloseable {
  private final Path directory;
  private final List<String> jvmOptions;
  private final int port = JavaProcess.freePort();
  private JavaProcess process;

  public BrokerProcess(Path directory, List<String> jvmOptions) {
    this.directory = directory;
    this.jvmOptions = jvmOptions;
    start();
  }

  public static void main(String[] args) throws InterruptedException {
    Map<String, String> settings =
        Map.of(
            // Deleted topics give their disk back at once: a benchmark writes many gigabytes.
            "log.segment.delete.delay.ms", "100",
            // A fault run may try shorter time-outs than Kafka allows by default.
            "group.min.session.timeout.ms", "1000");
    EmbeddedBroker.start(Path.of("broker"), Integer.parseInt(args[0]), settings);
    System.out.println("ready");
    Thread.currentThread().join();
  }

  public void start() {
    process =
        JavaProcess.start(
            directory,
            Map.of(),
            jvmOptions,
            BrokerProcess.class.getName(),
            List.of(Integer.toString(port)));
    process.awaitReady();
  }

  public String servers() {
    return "127.0.0.1:" + port;
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.close();
  }
}
