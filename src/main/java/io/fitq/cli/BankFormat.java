package io.fitq.cli;

import io.fitq.files.BankFile;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.util.List;
import java.util.function.BooleanSupplier;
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

  /** Rows may leave their curve open if {@code openCurves} says so, which is asked late. */
  List<ListedItem> listed(String path, BooleanSupplier openCurves) {
    return BankFile.listed(files.source(path), checkedScale(), openCurves);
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
