package io.fitq.cli;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Progress bars on standard error. */
final class Progress {
  private static final int WIDTH = 78;
  private static final Pattern COUNT = Pattern.compile("\\d+/[\\d?]+");

  /** Smaller logs are done before a bar would be of use. */
  private static final int LOG_WORTH_A_BAR = 100_000;

  private Progress() {}

  /** Redraws one line on a terminal; elsewhere prints a line now and then, to suit a log. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
  static ProgressBar bar(PrintWriter err, String task, long total) {
    boolean terminal = System.console() != null;
    AtomicReference<String> shown = new AtomicReference<>("");
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(total)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 100 : 3000)
        .setConsumer(
            new DelegatingProgressBarConsumer(
                line -> {
                  String news = terminal ? line : count(line);
                  if (!news.equals(shown.getAndSet(news))) {
                    err.print(terminal ? "\r" + line : line + System.lineSeparator());
                    err.flush();
                  }
                },
                WIDTH) {
              @Override
              public void close() {
                if (terminal) {
                  err.println();
                }
              }
            })
        .build();
  }

  /** Runs a task on a log. The task calls its argument after each of {@code total} steps. */
  static <T> T overLog(
      long logSize, PrintWriter err, String unit, long total, Function<Runnable, T> task) {
    if (logSize < LOG_WORTH_A_BAR) {
      return task.apply(() -> {});
    }
    try (ProgressBar bar = bar(err, unit, total)) {
      return task.apply(bar::step);
    }
  }

  /** Closing a bar draws it once more, with other times but the same count. */
  private static String count(String line) {
    Matcher count = COUNT.matcher(line);
    return count.find() ? count.group() : line;
  }
}
