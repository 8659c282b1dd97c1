package io.fitq.support;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A real JVM, by default on the tests' class path, with its output in files. */
public final class JavaProcess implements AutoCloseable {
  /** Starts faster and leaves more of a small machine to the others; not for benchmarks. */
  public static final List<String> LIGHT =
      List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** The jars come first, since a class-data archive can cover only the start of a class path. */
  public static final String OWN_CLASS_PATH =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
          .sorted(Comparator.comparing(entry -> !entry.endsWith(".jar")))
          .collect(Collectors.joining(File.pathSeparator));

  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;
  private final Thread reaper;

  private JavaProcess(Path directory, Map<String, String> environment, List<String> command) {
    try {
      Files.createDirectories(directory);
      this.out = Files.createTempFile(directory, "process-", ".out");
      this.err = Path.of(out.toString().replaceFirst("out$", "err"));
      ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("FITQ_"));
      builder.environment().putAll(environment);
      this.process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Runs a fitq command in {@code directory}. */
  public static JavaProcess fitq(Path directory, Map<String, String> environment, String... args) {
    return start(directory, environment, LIGHT, "io.fitq.cli.Main", List.of(args));
  }

  public static JavaProcess start(
      Path directory,
      Map<String, String> environment,
      List<String> jvmOptions,
      String mainClass,
      List<String> args) {
    return start(directory, environment, jvmOptions, OWN_CLASS_PATH, mainClass, args);
  }

  public static JavaProcess start(
      Path directory,
      Map<String, String> environment,
      List<String> jvmOptions,
      String classPath,
      String mainClass,
      List<String> args) {
    return start(directory, environment, List.of(), jvmOptions, classPath, mainClass, args);
  }

  /** The launcher's words come before the JVM's. It must exec those, so that signals arrive. */
  public static JavaProcess start(
      Path directory,
      Map<String, String> environment,
      List<String> launcher,
      List<String> jvmOptions,
      String classPath,
      String mainClass,
      List<String> args) {
    List<String> command = new ArrayList<>(launcher);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    // RocksDB unpacks its library at each start, and a killed process never removes it.
    command.add("-Djava.io.tmpdir=" + directory.toAbsolutePath());
    command.add("-Dlogback.configurationFile=io/fitq/cli/logback.xml");
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(args);
    return new JavaProcess(directory, environment, command);
  }

  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the line that starts with "ready", and returns it. */
  public String awaitReady() {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(50))
        .until(() -> !process.isAlive() || readyLine().isPresent());
    return readyLine().orElseThrow(() -> new AssertionError("exited before ready: " + err()));
  }

  /** Returns a value of the ready line, such as that of {@code kafka} or {@code http}. */
  public String ready(String key) {
    return awaitReady().replaceFirst(".* " + key + "=(\\S+).*", "$1");
  }

  public int awaitExit() {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        throw new AssertionError("still running: " + err());
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Sends SIGTERM and returns the exit code. */
  public int stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends a signal by its name, such as STOP or CONT. */
  public void signal(String name) {
    run("sh", "-c", "kill -" + name + " " + process.pid());
  }

  /** Makes each write past this size of a file fail. It needs util-linux's prlimit. */
  public void limitFileSize(int bytes) {
    run("prlimit", "--pid", Long.toString(process.pid()), "--fsize=" + bytes);
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Leaves out what a start says only because the machine is slow. */
  public String errWithoutWaits() {
    return err().replaceAll("(?m)^.* INFO  StartUp: Waiting .*\\R", "");
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly();
    awaitExit();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  private Optional<String> readyLine() {
    String text = out();
    return text.substring(0, text.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.startsWith("ready"))
        .findFirst();
  }

  private static void run(String... command) {
    try {
      if (new ProcessBuilder(command).start().waitFor() != 0) {
        throw new IllegalStateException(String.join(" ", command) + " failed");
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
