package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A log that has been read to its end without a fault. It is a temporary copy, because a pipe can
 * be read only once, and a file may grow between the check and its use.
 */
public final class CheckedLog {
  private final Source silent;
  private final String defaultTrait;
  private final TimesNeeded times;
  private final long events;

  private CheckedLog(Source silent, String defaultTrait, TimesNeeded times, long events) {
    this.silent = silent;
    this.defaultTrait = defaultTrait;
    this.times = times;
    this.events = events;
  }

  /**
   * Shows each entry to {@code check} and then hands the log over, or throws {@link
   * BadFileException}.
   */
  public static void use(
      Source source,
      String defaultTrait,
      TimesNeeded times,
      Consumer<LogEntry> check,
      Consumer<CheckedLog> action) {
    try {
      Path copy = Files.createTempFile("fitq-log-", null);
      // Covers Ctrl-C.
      copy.toFile().deleteOnExit();
      try {
        fill(copy, source);
        long events =
            LogFile.read(copyOf(source, copy, source.notes()), defaultTrait, times, check);
        action.accept(
            new CheckedLog(copyOf(source, copy, note -> {}), defaultTrait, times, events));
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep a temporary copy of the log: " + e, e);
    }
  }

  public long events() {
    return events;
  }

  public void forEach(Consumer<LogEntry> action) {
    LogFile.read(silent, defaultTrait, times, action);
  }

  private static void fill(Path copy, Source source) throws IOException {
    try (OutputStream out = Files.newOutputStream(copy)) {
      try (InputStream in = source.bytes().open()) {
        in.transferTo(out);
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
  }

  private static Source copyOf(Source source, Path copy, Consumer<String> notes) {
    return new Source(source.name(), () -> Files.newInputStream(copy), source.options(), notes);
  }
}
