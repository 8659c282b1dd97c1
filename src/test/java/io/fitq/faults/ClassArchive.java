package io.fitq.faults;

import io.fitq.support.JavaProcess;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes restarts cheaper. A run's first JVMs list the classes that they load, and later ones map
 * those from an archive.
 */
final class ClassArchive implements AutoCloseable {
  private static final String LIST = "classes-";

  private final Path directory;

  /** A JVM reads this file when it starts, so the same command line serves before and after. */
  private final Path options;

  private JavaProcess builder;

  ClassArchive(Path directory) {
    this.directory = directory.toAbsolutePath();
    this.options = this.directory.resolve("options");
    setOption("-XX:DumpLoadedClassList=" + this.directory.resolve(LIST + "%p"));
  }

  /** Returns the options for a JVM on the harness's own class path. */
  List<String> jvmOptions() {
    return Stream.concat(JavaProcess.LIGHT.stream(), Stream.of("@" + options)).toList();
  }

  /** Starts to archive the libraries' classes that have been loaded so far. */
  void build() {
    Path archive = directory.resolve("archive.jsa");
    String jars =
        Stream.of(JavaProcess.OWN_CLASS_PATH.split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> dump =
        List.of(
            "-Xshare:dump",
            "-XX:SharedClassListFile=" + mergeLists(),
            "-XX:SharedArchiveFile=" + archive);
    builder = JavaProcess.start(directory, Map.of(), dump, jars, "unused", List.of());
    Thread adopter =
        new Thread(
            () -> {
              builder.handle().onExit().join();
              if (builder.awaitExit() == 0) {
                setOption("-XX:SharedArchiveFile=" + archive);
              }
            });
    adopter.setDaemon(true);
    adopter.start();
  }

  @Override
  public void close() {
    if (builder != null) {
      builder.close();
    }
  }

  private Path mergeLists() {
    Set<String> lines = new LinkedHashSet<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path list : files.filter(file -> file.toFile().getName().startsWith(LIST)).toList()) {
        // The last line may be half written. Later JDKs number the classes, each list by itself.
        String text = Files.readString(list);
        text.substring(0, text.lastIndexOf('\n') + 1)
            .lines()
            .filter(line -> !line.contains("io/fitq/") && !line.contains(" source: "))
            .forEach(line -> lines.add(line.replaceFirst(" id: \\d+$", "")));
      }
      return Files.write(directory.resolve("merged"), lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void setOption(String option) {
    try {
      Files.createDirectories(directory);
      Files.writeString(options, '"' + option + '"');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
