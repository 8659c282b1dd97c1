package io.fitq.files;

import io.fitq.selection.CatalogItem;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A file in memory, which keeps the notes that reading it gave. */
final class Sample {
  final List<String> notes = new ArrayList<>();

  private final byte[] bytes;
  private final ReadOptions options = new ReadOptions(1);
  private TimesNeeded times = TimesNeeded.NOWHERE;

  Sample(byte[] bytes) {
    this.bytes = bytes;
  }

  Sample(String text) {
    this(text.getBytes(StandardCharsets.UTF_8));
  }

  Sample encoding(Charset charset) {
    options.encoding(charset);
    return this;
  }

  Sample ignoring(String... columns) {
    options.ignoredColumns(List.of(columns));
    return this;
  }

  Sample with(TimesNeeded use) {
    times = use;
    return this;
  }

  Source source() {
    return new Source("f", () -> new ByteArrayInputStream(bytes), options, notes::add);
  }

  List<LogEntry> log() {
    List<LogEntry> entries = new ArrayList<>();
    LogFile.read(source(), "default", times, entries::add);
    return entries;
  }

  /** Returns each response as "user shown answer". */
  List<String> responses() {
    return log().stream()
        .map(
            entry ->
                entry.user()
                    + " "
                    + (entry.event().itemId() == null
                        ? entry.event().difficulty()
                        : entry.event().itemId())
                    + " "
                    + entry.event().response())
        .toList();
  }

  List<CatalogItem> bank() {
    return BankFile.read(source(), 1);
  }
}
