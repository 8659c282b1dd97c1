package io.fitq.cli;

import io.fitq.files.AnswerCodes;
import io.fitq.files.ReadOptions;
import io.fitq.files.Source;
import io.fitq.report.Text;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The flags of every command that reads a user's file. */
final class FileOptions {
  static final String LOG_HELP =
      "A long log or a wide person-by-item table, in CSV or JSON Lines; - is standard input.";

  /** A comma before a space belongs to the value, as in "Yes, often". */
  private static final String COMMA = ",(?! )";

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "The encoding of files that are not UTF-8 and have no byte-order mark, such as windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--ignore-columns",
      paramLabel = "NAME",
      split = ",",
      description = "Columns to leave out.")
  private List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "NAME=HEADING",
      description =
          "Says which of your columns gives one of fitq's, as in user=student or id=code. Repeatable."
              + " Start with log: or bank: to mean that file alone.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--item-columns",
      paramLabel = "PATTERN",
      split = COMMA,
      splitSynopsisLabel = ",",
      description =
          "The columns of a wide table that are items, as in 'Q#'. # is a number, * any text and ?"
              + " one character.")
  private List<String> itemColumns = new ArrayList<>();

  @Option(
      names = "--feature-columns",
      paramLabel = "PATTERN",
      split = COMMA,
      splitSynopsisLabel = ",",
      description = "The columns of a catalog that hold its items' features, as in 'x_*'.")
  private List<String> featureColumns = new ArrayList<>();

  @Option(
      names = "--yes",
      paramLabel = "VALUE",
      split = COMMA,
      splitSynopsisLabel = ",",
      description = "The responses that mean yes, in place of 1, true and yes.")
  private List<String> yes = new ArrayList<>();

  @Option(
      names = "--no",
      paramLabel = "VALUE",
      split = COMMA,
      splitSynopsisLabel = ",",
      description = "The responses that mean no, in place of 0, false and no.")
  private List<String> no = new ArrayList<>();

  @Option(
      names = "--tie",
      paramLabel = "VALUE",
      split = COMMA,
      splitSynopsisLabel = ",",
      description = "Further responses that mean a tie between a pair, besides tie.")
  private List<String> tie = new ArrayList<>();

  @Option(
      names = "--yes-from",
      paramLabel = "X",
      description = "For ratings: this number and higher ones mean yes, and lower ones no.")
  private @Nullable Double yesFrom;

  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      split = COMMA,
      splitSynopsisLabel = ",",
      description = "Further values that mean no answer, such as -99.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--skip-lines",
      paramLabel = "N[-M]",
      split = ",",
      description =
          "Lines to leave out, counted from 1, as in 2-3. Start with bank: for the --bank that is"
              + " read beside another file.")
  private List<String> skippedLines = new ArrayList<>();

  @Option(
      names = "--skip-rows",
      paramLabel = "HEADING=PATTERN",
      description = "Leaves out the rows with such a cell, as in Status=Spam. Repeatable.")
  private List<String> skippedRows = new ArrayList<>();

  private @Nullable ReadOptions options;

  /** Returns the file at a path, or standard input for "-". Its notes go to standard error. */
  Source source(String path) {
    return Source.of(
        path, options(), note -> spec.commandLine().getErr().println(Text.printable(note)));
  }

  /** Holds the vectors of a catalog to this trait's number of hidden tastes. */
  void expectVectorsOf(Settings trait) {
    options().tastes(trait.tastes());
  }

  /** Returns a log, whose column rating gives ratings if one of these traits takes them. */
  Source log(String path, Collection<Settings> traits) {
    for (Settings trait : traits) {
      if (trait.isSet(Setting.RATINGS)) {
        options().takeRatings();
        if (yesFrom != null && !yesFrom.equals(trait.get(Setting.YES_FROM))) {
          throw usageError(
              "--yes-from differs from the yesFrom of a configured trait; change or drop one of them");
        }
      }
    }
    return source(path);
  }

  private ReadOptions options() {
    if (options == null) {
      try {
        options =
            new ReadOptions(fileCount())
                .encoding(charset())
                .ignoredColumns(ignoredColumns)
                .columns(columns)
                .itemColumns(itemColumns)
                .featureColumns(featureColumns)
                .codes(new AnswerCodes(yes, no, tie, missing, yesFrom))
                .skipLines(skippedLines)
                .skipRows(skippedRows);
        if (spec.commandLine().getParseResult().hasMatchedOption("--ratings")) {
          options.takeRatings();
        }
      } catch (IllegalArgumentException e) {
        throw usageError(String.valueOf(e.getMessage()));
      }
    }
    return options;
  }

  private int fileCount() {
    ParseResult given = spec.commandLine().getParseResult();
    List<String> files =
        Stream.<ArgSpec>concat(
                given.matchedPositionals().stream(),
                Stream.of("--bank", "--people", "--anchor").map(given::matchedOption))
            .filter(Objects::nonNull)
            .map(file -> file.<String>getValue())
            .toList();
    if (Collections.frequency(files, "-") > 1) {
      throw usageError("two files cannot both be standard input");
    }
    return files.size();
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
