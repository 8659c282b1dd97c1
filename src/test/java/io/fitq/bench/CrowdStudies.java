package io.fitq.bench;

import io.fitq.crowd.Terms;
import io.fitq.simulation.MonteCarlo;
import io.fitq.simulation.SimulatedStudy;
import io.fitq.simulation.SimulatedStudy.Timing;
import io.fitq.simulation.StudySummary;
import io.fitq.support.Pairs;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The figures of docs/crowd.md: how many people a study takes, and how often it is wrong. The
 * arguments are the studies in a cell, 2000 if left out, and a pattern for the cells' names.
 */
public final class CrowdStudies {
  private static final String DOLLARS = "range=0,100 epsilon=5";
  private static final String PRICES = "range=5,100 spacing=5 goal=revenue tolerance=";

  private static final DoubleUnaryOperator LOGISTIC = x -> 1 / (1 + Math.exp(x - 0.73));
  private static final DoubleUnaryOperator SKEWED =
      x -> 0.8 * Erfc.value(Math.log(x / 40) / 0.6 / Math.sqrt(2)) / 2;
  private static final DoubleUnaryOperator KINKED = x -> x < 49.5 ? 0.55 : 0.08;

  /**
   * The hardest case: from 41 to 50 the bets are all but fair, and to close 41 from below is wrong.
   */
  private static final DoubleUnaryOperator LEDGE = x -> x < 41 ? 0.9 : x < 51 ? 0.4999 : 0.1;

  private record Cell(String name, String settings, DoubleUnaryOperator crowd, Timing timing) {
    Cell(String name, String settings, DoubleUnaryOperator crowd) {
      this(name, settings, crowd, Timing.open(0));
    }
  }

  private static final List<Cell> CELLS =
      List.of(
          new Cell("logistic", "epsilon=0.5", LOGISTIC),
          new Cell("skewed", DOLLARS, SKEWED),
          new Cell("skewed, share 0.25", DOLLARS + " share=0.25", SKEWED),
          new Cell("skewed, plans 500 people stale", DOLLARS, SKEWED, new Timing(0, 0, 500)),
          new Cell("kinked", DOLLARS, KINKED),
          new Cell("nearly flat", DOLLARS + " spacing=5 maxQuestions=50000", x -> 0.66 - x / 300),
          new Cell("crossing beside a level", DOLLARS + " maxQuestions=2000", LEDGE),
          new Cell(
              "up to 30% walk away",
              DOLLARS, x -> SKEWED.applyAsDouble(x) * Math.max(0.7, 1 - 0.3 * x / 40)),
          new Cell("logistic, 100 open", "epsilon=0.5", LOGISTIC, Timing.open(100)),
          new Cell("logistic, 1000 open", "epsilon=0.5", LOGISTIC, Timing.open(1000)),
          new Cell(
              "crossing beside a level, 100 open",
              DOLLARS + " maxQuestions=2000",
              LEDGE,
              Timing.open(100)),
          new Cell("revenue, tolerance 0.2", PRICES + "0.2", SKEWED),
          new Cell("revenue, tolerance 0.1", PRICES + "0.1", SKEWED));

  private CrowdStudies() {}

  public static void main(String[] args) {
    int runs = args.length > 0 ? Integer.parseInt(args[0]) : 2000;
    String wanted = args.length > 1 ? args[1] : ".*";
    MonteCarlo monteCarlo = new MonteCarlo(1, Runtime.getRuntime().availableProcessors());
    for (double delta : new double[] {0.05, 0.2}) {
      for (Cell cell : CELLS) {
        String name = cell.name + ", delta " + delta;
        if (name.matches(wanted)) {
          SimulatedStudy study =
              new SimulatedStudy(terms(cell.settings + " delta=" + delta), cell.crowd, cell.timing);
          print(name, StudySummary.of(monteCarlo.forCell(name).repeat(runs, study::run)));
        }
      }
    }
    for (Cell cell : CELLS) {
      String name = "fixed design, " + cell.name;
      if (List.of("logistic", "skewed", "kinked").contains(cell.name) && name.matches(wanted)) {
        FixedDesign design = new FixedDesign(terms(cell.settings), cell.crowd);
        print(name, StudySummary.of(monteCarlo.forCell(name).repeat(runs, design::run)));
      }
    }
  }

  private static Terms terms(String settings) {
    return Pairs.trait("rule=crowd " + settings).build().terms();
  }

  private static void print(String name, StudySummary summary) {
    System.out.printf(
        "%s: median %d people, 95th percentile %d; wrong %.2f%%, band missed %.2f%%; %s%n",
        name,
        summary.medianPeople(),
        summary.peopleP95(),
        100 * summary.wrong().value(),
        100 * summary.bandMissed().value(),
        summary.outcomes());
  }
}
