package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs commands on files in one directory, as a user would type them. */
final class Terminal {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");
  private static final Pattern ADVICE =
      Pattern.compile("add((?: --[a-z-]+ (?:'[^']*'|[^\\s;)]+))+)");

  private final Path directory;
  private final Map<String, String> environment;

  String out = "";
  String err = "";

  Terminal(Path directory) {
    this(directory, Map.of());
  }

  Terminal(Path directory, Map<String, String> environment) {
    this.directory = directory;
    this.environment = environment;
  }

  void write(String name, String text) {
    write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  void write(String name, byte[] bytes) {
    try {
      Files.write(directory.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A word that starts with @ names a file that {@link #write} made. */
  int run(String command) {
    String[] args =
        WORD.matcher(command)
            .results()
            .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
            .map(word -> word.startsWith("@") ? directory.resolve(word.substring(1)) + "" : word)
            .toArray(String[]::new);
    StringWriter results = new StringWriter();
    StringWriter notes = new StringWriter();
    int exit = Main.run(environment, new PrintWriter(results), new PrintWriter(notes), args);
    out = results.toString();
    err = notes.toString();
    return exit;
  }

  /** Returns the output of a command that must succeed. */
  String output(String command) {
    assertThat(run(command)).as(() -> command + "\n" + err).isZero();
    return out;
  }

  /** Returns what a command that must succeed prints with --json. */
  JsonNode json(String command) throws IOException {
    return new ObjectMapper().readTree(output(command + " --json"));
  }

  /** Returns the estimate of each session that score prints, to three decimals. */
  List<Double> estimates(String command) {
    return output(command)
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1)[3])
        .map(
            cell -> cell.isEmpty() ? Double.NaN : Math.round(1000 * Double.parseDouble(cell)) / 1e3)
        .toList();
  }

  /** Returns the first flags that the last command's refusal, or else its warning, recommends. */
  String advice() {
    int refusal = err.indexOf("fitq: ");
    Matcher flags = ADVICE.matcher(err);
    assertThat(flags.find(Math.max(0, refusal)) || flags.find(0)).as(err).isTrue();
    return flags.group(1);
  }
}
