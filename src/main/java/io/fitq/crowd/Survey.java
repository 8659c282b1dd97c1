package io.fitq.crowd;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One answer from each of some people, to difficulties that somebody else assigned at random. There
 * was no plan whose bets could be evidence, so it is decided from the band, which needs only
 * counts.
 */
public final class Survey {
  private record Counts(int asked, int yes) {}

  private final Terms terms;
  private final NavigableMap<Double, Counts> levels = new TreeMap<>();

  /** The levels are those that were asked, and not those of the terms. */
  public Survey(Terms terms) {
    this.terms = terms;
  }

  public void add(double difficulty, boolean yes) {
    // Adding 0 makes −0 the same level as 0.
    levels.merge(
        difficulty + 0.0,
        new Counts(1, yes ? 1 : 0),
        (one, other) -> new Counts(one.asked + other.asked, one.yes + other.yes));
  }

  public int levels() {
    return levels.size();
  }

  /** There must be some answers. The outcome is null if they do not reach the goal. */
  public Findings findings() {
    Sums sums = Sums.empty(levels.size());
    double[] difficulties = new double[levels.size()];
    int level = 0;
    for (Map.Entry<Double, Counts> entry :
        (terms.rising() ? levels.descendingMap() : levels).entrySet()) {
      difficulties[level] = entry.getKey();
      sums.asked()[level] = entry.getValue().asked;
      sums.yes()[level++] = entry.getValue().yes;
    }
    Band band = Band.of(sums, terms.delta());
    Verdict verdict =
        band.isEmpty()
            ? Verdict.CONTRADICTED
            : terms.goal() == Goal.REVENUE
                ? new Revenue(terms, difficulties, sums, band).verdict()
                : threshold(difficulties, band);
    return Findings.of(verdict, difficulties, sums, band);
  }

  private Verdict threshold(double[] difficulties, Band band) {
    int lower = -1;
    int upper = 0;
    for (int level = 0; level < difficulties.length; level++) {
      lower += band.lower()[level] > terms.share() ? 1 : 0;
      upper += band.upper()[level] >= terms.share() ? 1 : 0;
    }
    StudyOutcome outcome = null;
    if (lower == difficulties.length - 1 || upper == 0) {
      outcome = StudyOutcome.OUT_OF_RANGE;
    } else if (lower >= 0
        && upper < difficulties.length
        && Math.abs(difficulties[upper] - difficulties[lower])
            <= 2 * terms.epsilon() * (1 + 1e-12)) {
      outcome = StudyOutcome.CERTIFIED;
    }
    Verdict verdict = Verdict.between(outcome, terms.rising(), difficulties, lower, upper);
    return outcome == null ? verdict.estimating(null) : verdict;
  }
}
