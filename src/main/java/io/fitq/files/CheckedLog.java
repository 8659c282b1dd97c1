package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A log that has been read to its end without a fault. It is a temporary copy, because a pipe can
 * be read only once, and a file may grow between the check and its use.
 */
public final class CheckedLog {
  private static final Pattern SESSION_ID = Pattern.compile("\\p{XDigit}+(-\\p{XDigit}+){4}");

  private final Source silent;
  private final String defaultTrait;
  private final TimesNeeded times;
  private final long events;

  private CheckedLog(Source source, Path copy, String defaultTrait, TimesNeeded times) {
    this.times = times;
    this.defaultTrait = defaultTrait;
    this.silent = copyOf(source, copy, note -> {});

    this.events =
        LogFile.read(
            copyOf(source, copy, source.notes()),
            defaultTrait,
            times,
            entry -> {
              String session = entry.event().sessionId();
              if (session != null && !SESSION_ID.matcher(session).matches()) {
                throw source.error(
                    entry.line(),
                    "the service would reject it, as it did not issue its session id; if the column is your own, add --ignore-columns sessionId");
              }
            });
  }

  /** Checks the whole log and then hands it over, or throws {@link BadFileException}. */
  public static void use(
      Source source, String defaultTrait, TimesNeeded times, Consumer<CheckedLog> action) {
    try {
      Path copy = Files.createTempFile("fitq-log-", null);
      // Covers Ctrl-C.
      copy.toFile().deleteOnExit();
      try {
        fill(copy, source);
        action.accept(new CheckedLog(source, copy, defaultTrait, times));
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
