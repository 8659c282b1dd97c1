package io.fitq.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.JavaProcess;
import io.fitq.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;

/**
 * A reader's two terminals in a fresh directory: one for the service, and one for the rest.
 *
 * <p>There {@code ./fitq} runs the classes under test, so it builds nothing, and free ports stand
 * in for 9092 and 8080.
 */
public final class Terminals implements AutoCloseable {
  /** What commands printed, on both streams. */
  public record Result(String printed, int exitCode) {}

  private static final String LAUNCHER =
      """
      #!/usr/bin/env bash
      unset "${!FITQ_@}"
      FITQ_EMBEDDED_PORT=%d FITQ_HTTP_PORT=%d exec '%s/bin/java' %s -cp '%s' io.fitq.cli.Main "$@"
      """;
  private static final String PROGRESS_BAR = "(?m)^\\w+ +\\d+% \\[.*\\R";

  private final Path directory;
  private final String classPath;
  private final int kafkaPort = JavaProcess.freePort();
  private final int httpPort = JavaProcess.freePort();
  private JavaProcess service;
  private String serviceCommand = "";

  Terminals(Path directory) throws IOException {
    this(directory, Path.of("examples").toAbsolutePath(), JavaProcess.OWN_CLASS_PATH);
  }

  /** Terminals with other examples, or another build of fitq. */
  public Terminals(Path directory, Path examples, String classPath) throws IOException {
    this.classPath = classPath;
    this.directory = directory;
    Files.createSymbolicLink(directory.resolve("examples"), examples);
    Path launcher = directory.resolve("fitq");
    Files.writeString(
        launcher,
        LAUNCHER.formatted(
            kafkaPort,
            httpPort,
            System.getProperty("java.home"),
            String.join(" ", JavaProcess.LIGHT),
            classPath));
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
  }

  /** Returns the service's output. As the guides say, the same command is left running. */
  public Result serve(String command) {
    if (!command.equals(serviceCommand)) {
      stopService();
      assertThat(command).as("a block that starts the service").matches("\\./fitq run[\\w ./-]*");
      Map<String, String> ports =
          Map.of("FITQ_EMBEDDED_PORT", "" + kafkaPort, "FITQ_HTTP_PORT", "" + httpPort);
      List<String> args = List.of(command.replace("./fitq ", "").split(" "));
      service =
          JavaProcess.start(
              directory, ports, JavaProcess.LIGHT, classPath, "io.fitq.cli.Main", args);
      serviceCommand = command;
      service.awaitReady();
    }
    return new Result(withUsualPorts(service.out()), 0);
  }

  /** Runs commands until one fails. */
  public Result run(String commands) {
    String script =
        "exec 2>&1; set -euo pipefail; export no_proxy='*'; cd \"$0\"\n"
            + commands.replace(":9092", ":" + kafkaPort).replace(":8080", ":" + httpPort);
    String shell = "timeout 150 bash -c \"$1\" \"$0\"; printf '\\n%d' $?";
    String output = Programs.run(directory, "", "bash", "-c", shell, directory.toString(), script);
    int lastLine = output.lastIndexOf('\n');
    return new Result(
        withUsualPorts(output.substring(0, lastLine).replaceAll(PROGRESS_BAR, "")),
        Integer.parseInt(output.substring(lastLine + 1)));
  }

  public void stopService() {
    if (service != null) {
      assertThat(service.stop()).as(service::err).isZero();
      assertThat(service.err()).as("warnings of the settings").doesNotContain("warning:");
      service.close();
      service = null;
    }
  }

  @Override
  public void close() throws IOException {
    if (service != null) {
      service.close();
    }
    Files.delete(directory.resolve("examples"));
  }

  private String withUsualPorts(String printed) {
    return printed
        .replace("127.0.0.1:" + kafkaPort, "127.0.0.1:9092")
        .replace("127.0.0.1:" + httpPort, "127.0.0.1:8080");
  }
}
