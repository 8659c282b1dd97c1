package io.fitq.files;

import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** Empties the lines that the user asked to skip. Their ends stay, so that no number moves. */
final class LineSkipper extends Reader {
  private final Reader text;
  private final List<ReadOptions.Lines> skipped;
  private long line = 1;
  private boolean skipping;
  private char previous;

  LineSkipper(Reader text, List<ReadOptions.Lines> skipped) {
    this.text = text;
    this.skipped = skipped;
    this.skipping = isSkipped();
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = text.read(buffer, offset, length);
    for (int i = offset; i < offset + count; i++) {
      char c = buffer[i];
      if (c == '\r' || (c == '\n' && previous != '\r')) {
        line++;
        skipping = isSkipped();
      } else if (skipping && c != '\n') {
        buffer[i] = ' ';
      }
      previous = c;
    }
    return count;
  }

  private boolean isSkipped() {
    return skipped.stream().anyMatch(lines -> lines.from() <= line && line <= lines.to());
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
