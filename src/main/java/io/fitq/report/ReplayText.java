package io.fitq.report;

import io.fitq.inference.Promise;
import io.fitq.replay.ReplayReport;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A replay's report, for people to read. */
public final class ReplayText {
  private static final int MOST_EXPOSED_SHOWN = 5;

  private ReplayText() {}

  public static void print(PrintWriter out, ReplayReport report, Settings settings) {
    line(out, "people", "%d%s", report.people(), Text.outcomes(report.outcomes()));
    line(
        out,
        "questions",
        "%.1f on average, of %.1f recorded: %s saved",
        report.meanQuestions(),
        report.meanRecorded(),
        percent(report.saved()));
    if (report.agreement() != null && report.meanQuestionsWhenStopped() != null) {
      line(
          out,
          "stopped by rule",
          "%s of people, after %.1f questions on average",
          percent((double) report.stoppedByRule() / report.people()),
          report.meanQuestionsWhenStopped());
      line(
          out,
          "agreement",
          "%s of those are %s the full-length estimate",
          percent(report.agreement()),
          settings.promise() == Promise.CLASSIFICATION
              ? "on the same side of the cut as"
              : "within " + settings.get(Setting.EPSILON) + " of");
    }
    if (report.rmsDifference() != null) {
      line(
          out,
          "difference",
          "%.3f from the full-length estimate (root mean square)",
          report.rmsDifference());
    }
    Map<String, Double> exposure = report.exposure();
    line(
        out,
        "items asked",
        "%d of %d",
        exposure.values().stream().filter(share -> share > 0).count(),
        exposure.size());
    line(
        out,
        "most exposed",
        "%s",
        exposure.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(MOST_EXPOSED_SHOWN)
            .map(item -> Text.printable(item.getKey()) + " " + percent(item.getValue()))
            .collect(Collectors.joining(", ")));
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private static void line(PrintWriter out, String label, String format, Object... values) {
    out.printf("%-17s%s%n", label, String.format(Locale.ROOT, format, values));
  }
}
