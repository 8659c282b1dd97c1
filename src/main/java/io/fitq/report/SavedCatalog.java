package io.fitq.report;

import io.fitq.items.LiveItems;
import io.fitq.session.InvalidSettingException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file to which {@code score} writes the items that it has learnt. */
public record SavedCatalog(Path file) {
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
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public void write(LiveItems items) {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      CatalogTable.of(items).printCsv(out);
      if (out.checkError()) {
        throw new IOException("the disk may be full");
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
  }
}
