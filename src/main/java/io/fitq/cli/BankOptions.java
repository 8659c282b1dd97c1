package io.fitq.cli;

import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A mixin for commands that can work on a catalog file. */
final class BankOptions {
  @Option(
      names = "--bank",
      paramLabel = "FILE",
      description = "A catalog of items, in the layout of fitq calibrate, catR, mirt or jsCAT.")
  private @Nullable String file;

  @Mixin private BankFormat format = new BankFormat();

  /** Reads the catalog, or returns null without --bank. Call it once: the file may be a pipe. */
  @Nullable Catalog catalog() {
    String path = path();
    return path == null ? null : Catalog.of(format.read(path));
  }

  /** In place of {@link #catalog}, where rows may leave their curve open. */
  @Nullable List<ListedItem> listed(Settings trait) {
    files().expectVectorsOf(trait);
    String path = path();
    return path == null ? null : format.listed(path, () -> true);
  }

  private @Nullable String path() {
    if (file == null && format.isScaled()) {
      throw files().usageError("--scale applies to a catalog, so it needs --bank");
    }
    return file;
  }

  /** Returns the flags that also apply to the command's other files. */
  FileOptions files() {
    return format.files();
  }
}
