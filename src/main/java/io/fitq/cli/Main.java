package io.fitq.cli;

import io.fitq.cluster.ClusterException;
import io.fitq.files.BadFileException;
import io.fitq.files.Source;
import io.fitq.report.Text;
import io.fitq.session.InvalidSettingException;
import io.fitq.state.StoredFormatException;
import io.fitq.wire.RegistryException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the runnable jar. */
@Command(
    name = "fitq",
    description =
        "Learns about users from their answers: a ranking for each, and certified thresholds.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      SendCommand.class,
      TailCommand.class,
      ScoreCommand.class,
      EvaluateCommand.class,
      CalibrateCommand.class,
      BankCommand.class,
      ReplayCommand.class,
      SimulateCommand.class,
      ReproduceCommand.class,
      PlanCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("logback.configurationFile", "io/fitq/cli/logback.xml");
    PrintWriter out = writer(FileDescriptor.out);
    PrintWriter err = writer(FileDescriptor.err);
    int exit = run(System.getenv(), out, err, args);
    if (out.checkError() && printsToAFile()) {
      err.println("fitq: the output is incomplete, as it could not be written; is the disk full?");
      exit = ExitCode.SOFTWARE;
    }
    System.exit(exit);
  }

  /** A pipe may close because its reader has seen enough. Only a file has a position. */
  private static boolean printsToAFile() {
    try (FileOutputStream out = new FileOutputStream(FileDescriptor.out)) {
      return out.getChannel().position() >= 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** Runs one command and returns its exit code. */
  static int run(
      Map<String, String> environment, PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Main());
    installFlags(line, environment);
    line.setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((e, arguments) -> reportUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> reportFailure(e, err));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      err.println("fitq: " + Source.outOfMemory());
      return ExitCode.SOFTWARE;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static void installFlags(CommandLine line, Map<String, String> environment) {
    if (line.getCommand() instanceof ConfiguredCommand command) {
      command.install(line.getCommandSpec(), environment);
    }
    line.getSubcommands().values().forEach(child -> installFlags(child, environment));
  }

  private static int reportUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    command.getErr().println("fitq: " + Text.printable(e.getMessage()));
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  private static int reportFailure(Exception e, PrintWriter err) {
    boolean usersMistake = e instanceof InvalidSettingException || e instanceof BadFileException;
    if (usersMistake
        || e instanceof UncheckedIOException
        || e instanceof ClusterException
        || e instanceof RegistryException
        || e instanceof StoredFormatException) {
      err.println("fitq: " + Text.printable(e.getMessage()));
    } else {
      e.printStackTrace(err);
    }
    return usersMistake ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  /** Always UTF-8, so that ids survive a container whose locale is ASCII. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)),
        stream == FileDescriptor.err);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"fitq " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
