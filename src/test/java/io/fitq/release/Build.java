package io.fitq.release;

import io.fitq.support.JavaProcess;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/**
 * A built source tree, which is driven from outside, as a user would.
 *
 * @param scratch the working directory of its processes, where their output is kept
 */
record Build(String name, Path root, String classPath, Path scratch) {
  static Build release(String version, Path directory) throws IOException {
    Path root = directory.toAbsolutePath();
    String dependencies = Files.readString(root.resolve("target/classpath"));
    return new Build(
        version, root, root.resolve("target/classes") + File.pathSeparator + dependencies, root);
  }

  Build in(Path directory) throws IOException {
    return new Build(name, root, classPath, Files.createDirectories(directory));
  }

  Path file(String path) {
    return root.resolve(path).toAbsolutePath();
  }

  /** Says whether it has a class, and so the feature that the class stands for. */
  boolean has(String type) {
    return Files.exists(file("src/main/java/io/fitq/" + type + ".java"));
  }

  /** Says whether its CHANGELOG.md has these words, however its lines are broken. */
  boolean announces(String words) throws IOException {
    return Files.readString(file("CHANGELOG.md")).replaceAll("\\s+", " ").contains(words);
  }

  /** Starts a command whose words are separated by spaces. */
  JavaProcess start(String command) {
    return startProgram(scratch, "io.fitq.cli.Main", command.split(" "));
  }

  /** Starts a user's program, with this build as its library. */
  JavaProcess startProgram(Path classes, String mainClass, String... args) {
    String path = classes + File.pathSeparator + classPath;
    return JavaProcess.start(scratch, Map.of(), JavaProcess.LIGHT, path, mainClass, List.of(args));
  }

  /** Returns the output of a process that must succeed. */
  String outputOf(JavaProcess started) {
    try (JavaProcess process = started) {
      int code = process.awaitExit();
      if (code != 0) {
        throw new AssertionError(
            "a program exits with %d on %s: %s".formatted(code, name, process.err().strip()));
      }
      return process.out();
    }
  }

  /** Compiles a user's program against this build, and returns where its classes are. */
  Path compile(List<Path> sources) {
    Path classes = scratch.resolve("classes");
    List<String> args =
        new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-cp", classPath));
    args.addAll(List.of("-d", classes.toString()));
    sources.forEach(source -> args.add(source.toString()));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    if (ToolProvider.getSystemJavaCompiler().run(null, null, errors, args.toArray(String[]::new))
        != 0) {
      throw new AssertionError("a program does not compile against " + name + ": " + errors);
    }
    return classes;
  }
}
