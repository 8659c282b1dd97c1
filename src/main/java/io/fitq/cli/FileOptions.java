package io.fitq.cli;

import io.fitq.files.Source;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags of every command that reads a user's file. */
final class FileOptions {
  static final String LOG_HELP =
      "A long log or a wide person-by-item table, in CSV or JSON Lines; - is standard input.";

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of files that are not UTF-8 or UTF-16, such as windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--ignore-columns",
      paramLabel = "NAME",
      split = ",",
      description = "Columns to leave out.")
  private List<String> ignoredColumns = new ArrayList<>();

  /** Returns the file at a path, or standard input for "-". Its notes go to standard error. */
  Source source(String path) {
    return Source.of(
        path,
        charset(),
        ignoredColumns,
        note -> spec.commandLine().getErr().println(Text.printable(note)));
  }

  ParameterException usageError(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  private @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw usageError(
          "--encoding must be a name such as windows-1252 or Shift_JIS, but is '" + encoding + "'");
    }
  }
}
