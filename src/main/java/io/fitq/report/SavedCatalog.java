package io.fitq.report;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.fitq.items.Leaderboard.Place;
import io.fitq.items.LiveItems;
import io.fitq.session.InvalidSettingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file to which {@code score} writes the items that it has learnt. */
public record SavedCatalog(Path file) {
  private static final int LONGEST_HEADER = 256;

  /** Refuses a file that cannot serve, before a long log is read in vain. */
  public void check(Path log) {
    Path directory = file.toAbsolutePath().getParent();
    if (directory == null
        || Files.isDirectory(file)
        || !(Files.exists(file)
            ? Files.isWritable(file)
            : Files.isDirectory(directory) && Files.isWritable(directory))) {
      throw new InvalidSettingException(
          "cannot write " + file + "; name a file in a directory that exists and is writable");
    }
    try {
      if (Files.exists(file) && Files.exists(log) && Files.isSameFile(file, log)) {
        throw new InvalidSettingException(file + " is the log; save the items under another name");
      }
      if (Files.isRegularFile(file) && Files.size(file) > 0 && !isSavedCatalog()) {
        throw new InvalidSettingException(
            file + " exists, and is no catalog as fitq saves one; name another file, or delete it");
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** An earlier catalog is replaced only by a whole one. */
  public void write(LiveItems items) {
    try {
      if (!Files.isRegularFile(file) || Files.size(file) == 0) {
        print(items, file);
        return;
      }
      Path earlier = file.toRealPath();
      Path next = Files.createTempFile(earlier.getParent(), "fitq-", ".csv");
      try {
        Files.copy(earlier, next, REPLACE_EXISTING, COPY_ATTRIBUTES);
        print(items, next);
        Files.move(next, earlier, ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(next);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static void print(LiveItems items, Path to) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(to))) {
      CatalogTable.of(items).printCsv(out);
      if (out.checkError()) {
        throw new IOException("the disk may be full");
      }
    }
  }

  /** A catalog with other columns is not one, since those would be lost. */
  private boolean isSavedCatalog() throws IOException {
    String headings = String.join(",", CatalogTable.HEADINGS);
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(LONGEST_HEADER), StandardCharsets.UTF_8);
      return start.matches(
          "(?s)"
              + headings
              + "(,("
              + String.join("|", Place.FIELDS)
              + "|"
              + String.join("|", OptionalColumns.NAMES)
              + "))*\\R.*");
    }
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
  }
}
