package io.fitq.faults;

import io.fitq.support.JavaProcess;
import io.fitq.support.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One instance of the service, over all its processes, and the harm that concerns it alone. */
final class Instance implements AutoCloseable {
  private static final int MOST_STUTTERS = 60;

  /** An earlier release lets Streams revive the tasks, and this build restarts them. */
  private static final Pattern FAILED_COMMIT =
      Pattern.compile("Detected the states of tasks|a transaction failed.*TimeoutException");

  /** Its log goes through a pipe, where a limit on the size of its files does not reach. */
  private static final List<String> PIPING_ITS_LOG =
      List.of("bash", "-c", "exec \"$@\" 2> >(exec cat >&2)", "bash");

  private final String name;
  private final Path home;
  private final Map<String, String> environment;
  private final List<String> ownJvmOptions;
  private final String classPath;
  private JavaProcess process;
  private volatile String address;

  /** The JVM's options are for this build's class path, and not for a jar's. */
  Instance(Path directory, String name, Setup setup, String servers, List<String> ownJvmOptions) {
    this.ownJvmOptions = ownJvmOptions;
    this.name = name;
    this.home = directory.resolve(name);
    this.classPath = setup.classPath();
    this.environment = new HashMap<>(setup.environment());
    environment.put("FITQ_BOOTSTRAP_SERVERS", servers);
    environment.put("FITQ_KAFKA_CLIENT_ID", name);
  }

  boolean isAmong(List<String> clientIds) {
    return clientIds.stream().anyMatch(id -> id.startsWith(name));
  }

  /** Returns the URL of its HTTP server, or null while it has none. */
  String address() {
    return address;
  }

  private boolean runsThisBuild() {
    return classPath.equals(JavaProcess.OWN_CLASS_PATH);
  }

  void launch() {
    process =
        JavaProcess.start(
            home,
            environment,
            PIPING_ITS_LOG,
            runsThisBuild() ? ownJvmOptions : JavaProcess.LIGHT,
            classPath,
            "io.fitq.cli.Main",
            List.of("run"));
  }

  void awaitReady() {
    address = "http://" + process.ready("http").replaceAll("^http://|/$", "");
  }

  void start() {
    launch();
    awaitReady();
  }

  /** Sends SIGTERM, and requires a clean exit. */
  void stop() {
    address = null;
    int code = process.stop();
    String log = process.err();
    close();
    if (code != 0) {
      throw new AssertionError("SIGTERM gave exit code " + code + "\n" + log);
    }
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    address = null;
    if (process != null) {
      process.close();
      process = null;
    }
  }

  void deleteState() {
    Scratch.delete(state());
  }

  void pause(Duration time) {
    process.signal("STOP");
    Deployment.sleep(time);
    // One that was already exiting is gone by now, and only its log says why.
    requireAlive();
    process.signal("CONT");
  }

  /**
   * Pauses it for under a second each time, until a commit times out. Returns false if none did.
   */
  boolean stutter(RandomGenerator random) {
    long before = failedCommits();
    for (int pauses = 0; pauses < MOST_STUTTERS && failedCommits() == before; pauses++) {
      requireAlive();
      pause(Duration.ofMillis(600 + random.nextInt(200)));
      Deployment.sleep(Duration.ofMillis(200 + random.nextInt(200)));
    }
    return failedCommits() > before;
  }

  /**
   * Lets no file grow past this size for a while, and then restarts the instance, since RocksDB may
   * write nothing until it closes. Meanwhile the instance may exit by itself, and with any code.
   * Returns false if no store has tried to write a file.
   */
  boolean runOutOfDisk(int bytes, Duration time) {
    process.limitFileSize(bytes);
    Instant limited = Instant.now();
    Deployment.sleep(time);
    address = null;
    process.stop();
    close();
    boolean hit = hasAStoreChangedItsFilesSince(limited);
    start();
    return hit;
  }

  /** A write that fails while a store closes is not logged. No table file fits the limit. */
  private boolean hasAStoreChangedItsFilesSince(Instant time) {
    try (Stream<Path> paths = Files.walk(state())) {
      return paths
          .filter(path -> path.getParent().endsWith("rocksdb"))
          .anyMatch(store -> store.toFile().lastModified() > time.toEpochMilli());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** No other fault may make an instance give up: nobody restarts it here. */
  void requireAlive() {
    if (process != null && !process.isAlive()) {
      String log = process.err().strip();
      String lastLine = log.substring(log.lastIndexOf('\n') + 1);
      throw new AssertionError(
          "an instance has exited with code " + process.awaitExit() + ": " + lastLine + "\n" + log);
    }
  }

  /** Makes it print its threads to its output file. */
  void dumpThreads() {
    if (process != null && process.isAlive()) {
      process.signal("QUIT");
    }
  }

  Path state() {
    return home.resolve(".fitq");
  }

  private long failedCommits() {
    return FAILED_COMMIT.matcher(process.err()).results().count();
  }
}
