package io.fitq.files;

import io.fitq.selection.ListedItem;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** Tells a catalog's row of totals from an item whose id happens to be a word such as "mean". */
final class BankSummaries {
  /** Spreadsheets show a sum or a mean to two decimals or more. */
  private static final double ROUNDING = 0.0051;

  private final double[] difficulties;

  /** Takes the items whose ids are not in doubt. */
  BankSummaries(List<ListedItem> items) {
    this.difficulties =
        items.stream()
            .map(ListedItem::difficulty)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
  }

  /** Says whether a row's difficulty is the sum, the mean or the median of the items'. */
  boolean confirms(ListedItem row) {
    Double difficulty = row.difficulty();
    int count = difficulties.length;
    if (difficulty == null || count < 2) {
      return false;
    }
    double sum = DoubleStream.of(difficulties).sum();
    double median = (difficulties[(count - 1) / 2] + difficulties[count / 2]) / 2;
    return DoubleStream.of(sum, sum / count, median)
        .anyMatch(summary -> Math.abs(summary - difficulty) < ROUNDING);
  }
}
