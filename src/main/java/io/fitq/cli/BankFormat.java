package io.fitq.cli;

import io.fitq.files.BadFileException;
import io.fitq.files.BankFile;
import io.fitq.files.Source;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.io.File;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to read a catalog file. */
final class BankFormat {
  @Option(
      names = "--scale",
      paramLabel = "D",
      description = "Multiplies the catalog's slopes: 1.702 for the normal metric. Default: 1.")
  private double scale = 1;

  @Mixin private FileOptions files = new FileOptions();

  List<CatalogItem> read(String path) {
    return BankFile.read(files.source(path), checkedScale());
  }

  /** Also accepts rows that leave their curve open. */
  List<ListedItem> listed(String path) {
    return BankFile.listed(files.source(path), checkedScale());
  }

  /** Says whether {@link #listed} is sure to refuse a file. A pipe is not looked at. */
  boolean cannotBeListed(String path) {
    Source source = files.source(path);
    try {
      if (new File(path).isFile() || !(path.equals("-") || new File(path).exists())) {
        BankFile.listed(
            new Source(source.name(), source.bytes(), source.hints(), note -> {}), checkedScale());
      }
      return false;
    } catch (BadFileException e) {
      return true;
    }
  }

  private double checkedScale() {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw files.usageError("--scale must be a positive number, but is " + scale);
    }
    return scale;
  }

  boolean isScaled() {
    return scale != 1;
  }

  FileOptions files() {
    return files;
  }
}
