package io.fitq.bench;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs the learner's benchmarks for about two minutes and prints their ratios beside the targets.
 */
public final class LearnerSpeed {
  private final Map<String, Double> nanos = new TreeMap<>();

  private LearnerSpeed() {}

  public static void main(String[] args) throws RunnerException {
    System.err.println("Measuring for about two minutes; keep the machine quiet.");
    LearnerSpeed speed = new LearnerSpeed();
    speed.measure();
    speed.nanos.forEach(
        (name, median) -> System.out.printf(Locale.ROOT, "%-16s %9.0f ns%n", name, median));
    speed.print("literal", "confidence", "at least 15");
    speed.print("sharp", "confidence", "at most 4");
    speed.print("longConfidence", "confidence", "at most 1.3");
    speed.print("longSharp", "sharp", "at most 1.3");
    speed.print("robust", "confidence", "at most 10");
    speed.print("longRobust", "robust", "flat");
    speed.print("wideRobust", "robust", "flat");
    speed.print("longRobust", "confidence", "at most 10");
    speed.print("wideRobust", "confidence", "at most 10");
    speed.print("track", "confidence", "none");
    speed.print("choose100000", "choose1000", "at most 3");
    speed.print("changeAndChoose100000", "changeAndChoose1000", "at most 3");
  }

  private void measure() throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(SessionBenchmark.class.getName())
            .include(CatalogBenchmark.class.getName())
            .include(LiveItemsBenchmark.class.getName())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            // A fork would otherwise spend its few seconds on first touches of a large heap.
            .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
            .warmupIterations(3)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(5)
            .measurementTime(TimeValue.seconds(1))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    for (RunResult result : new Runner(options).run()) {
      String items = result.getParams().getParam("items");
      nanos.put(
          result.getPrimaryResult().getLabel() + (items == null ? "" : items),
          result.getPrimaryResult().getStatistics().getPercentile(50));
    }
  }

  private void print(String numerator, String denominator, String target) {
    System.out.printf(
        Locale.ROOT,
        "%-30s %6.2f  (target: %s)%n",
        numerator + " / " + denominator,
        nanos.get(numerator) / nanos.get(denominator),
        target);
  }
}
