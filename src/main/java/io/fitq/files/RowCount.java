package io.fitq.files;

/** Counts the rows on which something happened, for one note at the end in place of many. */
final class RowCount {
  private long count;
  private long firstLine;

  void add(long line) {
    if (count++ == 0) {
      firstLine = line;
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  void report(Source source, String what) {
    note(source, what, "");
  }

  void warn(Source source, String what, String cure) {
    note(source, "warning: " + what, "; " + cure);
  }

  private void note(Source source, String what, String ending) {
    if (count > 0) {
      source.note(what + ": " + count + " (the first on line " + firstLine + ")" + ending);
    }
  }
}
