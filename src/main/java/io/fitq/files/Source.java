package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A user's file, and how to read it.
 *
 * @param notes told of everything that is left out or assumed
 */
public record Source(String name, Bytes bytes, ReadOptions options, Consumer<String> notes) {

  /** Opens the content. */
  @FunctionalInterface
  public interface Bytes {
    InputStream open() throws IOException;
  }

  /** Returns the file at a path, or standard input for "-". */
  public static Source of(String path, ReadOptions options, Consumer<String> notes) {
    return path.equals("-")
        ? new Source("standard input", () -> System.in, options, notes)
        : new Source(path, () -> open(path), options, notes);
  }

  /** Returns the exception for a fault of the whole file. */
  public BadFileException error(String cause) {
    return new BadFileException(name + ": " + cause);
  }

  /** Returns the exception for a fault on one line. */
  public BadFileException error(long line, String cause) {
    return new BadFileException(name + ", line " + line + ": " + cause);
  }

  /** Returns what to tell a user whose files need more than the heap. */
  public static String outOfMemory() {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return "the heap of %s MB is full; give Java more, as in JAVA_OPTS=-Xmx%sm"
        .formatted(megabytes, 4 * megabytes);
  }

  BadFileException unreadable(IOException e) {
    if (e instanceof NoSuchFileException) {
      return error("there is no such file");
    }
    return error(
        "it cannot be read: "
            + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()));
  }

  /** Tells the user something about this file. */
  public void note(String text) {
    notes.accept(name + ": " + text);
  }

  private static InputStream open(String path) throws IOException {
    try {
      return Files.newInputStream(Path.of(path));
    } catch (InvalidPathException e) {
      throw new IOException("its name does not fit this system's locale", e);
    }
  }
}
