package io.fitq.files;

import io.fitq.step.Event;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads responses: a long log with an event a row, or a wide table with a column for each item. */
public final class LogFile {
  private final String defaultTrait;
  private final TimesNeeded times;
  private final Consumer<LogEntry> action;
  private final RowCount missing = new RowCount();
  private long events;

  private LogFile(String defaultTrait, TimesNeeded times, Consumer<LogEntry> action) {
    this.times = times;
    this.defaultTrait = defaultTrait;
    this.action = action;
  }

  /**
   * Hands over each event in the order of their times, and returns how many there were. A missing
   * response yields none.
   *
   * @param defaultTrait for rows that name no trait
   */
  public static long read(
      Source source, String defaultTrait, TimesNeeded times, Consumer<LogEntry> action) {
    HeapWatch heap = new HeapWatch(source);
    AnswerBalance balance = new AnswerBalance();
    Duplicates once = new Duplicates(source, action.andThen(balance::see).andThen(heap::see));
    try (TimeOrder ordered = new TimeOrder(source, ExternalSort.MOST_HELD, once)) {
      LogFile log = new LogFile(defaultTrait, times, ordered);
      Rows.read(source, FileKind.LOG, log::choose);
      log.finish(source);
      ordered.finish();
    }
    once.finish();
    balance.check(source);
    return heap.entries();
  }

  private void finish(Source source) {
    missing.report(source, "missing responses, which are left out");
    if (events == 0) {
      throw source.error("it has no responses under a header such as user,item,response");
    }
  }

  private RowReader choose(Preview preview) {
    FileRow first = preview.first();
    boolean toldWide = !preview.options().itemColumns().isEmpty();
    if (toldWide && first.json()) {
      throw first.source().error("--item-columns applies to a table in CSV, but this is JSON");
    }
    if (toldWide && Columns.OF_EVENT.stream().anyMatch(first.header()::isChosen)) {
      throw first
          .source()
          .error("--item-columns is for a wide table, but --column names a column of a long log");
    }
    Preview data = preview.withoutSummaries();
    LogColumns columns = new LogColumns(data);
    return !toldWide && (first.json() || LongLayout.fits(first.header()) || columns.showLongLog())
        ? new LongLayout(this, data, columns, times)
        : new WideLayout(this, preview);
  }

  String trait(FileRow row) {
    String named = row.text(Columns.TRAIT);
    return named == null ? defaultTrait : named;
  }

  static String user(FileRow row, int position) {
    String user = row.text(position);
    if (user == null) {
      throw row.refusalOfRow(position, "must name the user");
    }
    return user;
  }

  /** Takes null for a missing response. */
  void emit(FileRow row, String user, @Nullable Event event) {
    if (event == null) {
      missing.add(row.line());
    } else {
      emit(new LogEntry(row.line(), user, event, false));
    }
  }

  void emit(LogEntry entry) {
    events++;
    action.accept(entry);
  }
}
