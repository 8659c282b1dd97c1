package io.fitq.files;

/** Watches whether a column's values only count the rows. */
final class RowNumbers {
  private double last = Double.NEGATIVE_INFINITY;
  private boolean rising = true;
  private long rows;

  void see(String cell) {
    if (rising) {
      Double number = Decimals.loosely(cell);
      rising = number != null && number > last;
      last = number == null ? last : number;
      rows++;
    }
  }

  boolean countRows() {
    return rising && rows > 1;
  }
}
