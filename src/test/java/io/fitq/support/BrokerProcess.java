package io.fitq.support;

import io.fitq.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Kafka broker in a process of its own, which can be killed and started again. */
public final class BrokerProcess implements AutoCloseable {
  private final Path directory;
  private final List<String> jvmOptions;
  private final List<String> args = new ArrayList<>();
  private final int port = JavaProcess.freePort();
  private JavaProcess process;

  public BrokerProcess(Path directory, List<String> jvmOptions) {
    this(directory, jvmOptions, Map.of());
  }

  public BrokerProcess(Path directory, List<String> jvmOptions, Map<String, String> settings) {
    this.directory = directory;
    this.jvmOptions = jvmOptions;
    args.add(Integer.toString(port));
    settings.forEach((key, value) -> args.addAll(List.of(key, value)));
    start();
  }

  /** Takes the port, and then the keys and values of settings in turn. */
  public static void main(String[] args) throws InterruptedException {
    Map<String, String> settings = new HashMap<>();
    // Deleted topics give their disk back at once: a benchmark writes many gigabytes.
    settings.put("log.segment.delete.delay.ms", "100");
    for (int key = 1; key < args.length; key += 2) {
      settings.put(args[key], args[key + 1]);
    }
    EmbeddedBroker.start(Path.of("broker"), Integer.parseInt(args[0]), settings);
    System.out.println("ready");
    Thread.currentThread().join();
  }

  public void start() {
    process =
        JavaProcess.start(directory, Map.of(), jvmOptions, BrokerProcess.class.getName(), args);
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
