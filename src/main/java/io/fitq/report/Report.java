package io.fitq.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.simulation.Measured;
import io.fitq.simulation.Summary;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A command's result, built both as JSON and as text whose tables are also Markdown. */
public final class Report {
  private final boolean asJson;
  private final ObjectNode json = new ObjectMapper().createObjectNode();
  private final List<String> paragraphs = new ArrayList<>();

  public Report(boolean asJson) {
    this.asJson = asJson;
  }

  public ObjectNode json() {
    return json;
  }

  public void say(String paragraph) {
    paragraphs.add(paragraph);
  }

  public void table(List<String> header, List<List<String>> rows) {
    int[] widths = header.stream().mapToInt(String::length).toArray();
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    List<String> lines = new ArrayList<>();
    lines.add(line(header, widths));
    lines.add(line(IntStream.of(widths).mapToObj("-"::repeat).toList(), widths));
    rows.forEach(row -> lines.add(line(row, widths)));
    say(String.join("\n", lines));
  }

  public void print(PrintWriter out) {
    out.println(asJson ? json.toString() : String.join("\n\n", paragraphs));
  }

  public static void put(ObjectNode object, Summary summary) {
    object.put("runs", summary.runs());
    put(object, "meanQuestions", summary.questions());
    object.put("p95Questions", summary.questionsP95());
    put(object, "failureRate", summary.failures());
    put(object, "finishedRate", summary.finished());
    ObjectNode outcomes = object.putObject("outcomes");
    summary.outcomes().forEach((outcome, count) -> outcomes.put(outcome.name(), count));
  }

  public static void put(ObjectNode object, String name, Measured measured) {
    object.put(name, measured.value()).put(name + "StandardError", measured.standardError());
  }

  public static String questions(Measured mean) {
    return String.format(Locale.ROOT, "%.1f ± %.1f", mean.value(), mean.standardError());
  }

  public static String rate(Measured rate) {
    return String.format(Locale.ROOT, "%.4f ± %.4f", rate.value(), rate.standardError());
  }

  /** Prints three significant digits, or "none". */
  public static String rounded(@Nullable Double value) {
    return value == null
        ? "none"
        : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  private static String line(List<String> cells, int[] widths) {
    return IntStream.range(0, widths.length)
        .mapToObj(i -> cells.get(i) + " ".repeat(widths[i] - cells.get(i).length()))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }
}
