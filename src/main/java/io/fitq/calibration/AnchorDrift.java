package io.fitq.calibration;

import io.fitq.calibration.AnchoredCalibration.Drift;
import io.fitq.calibration.AnchoredCalibration.Misfit;
import io.fitq.calibration.Expectation.Information;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the anchors whose answers no longer fit their curves, by a score test of each one's slope
 * and intercept. A bad anchor drags the link along, so that good ones look bad too. So the worst
 * are taken out first, and the rest are judged against the link that they alone would give, to
 * first order.
 */
final class AnchorDrift {
  /** The chance that any anchor is named although all fit. */
  private static final double LEVEL = 0.001;

  /**
   * In a large log every real item misfits a little. χ² per answer must reach this, which is a
   * change in the chance of a yes from 0.5 to about 0.57.
   */
  private static final double LEAST_EFFECT = 0.02;

  /** Keeps the test finite where a curve is flat at every θ. */
  private static final double RIDGE = 1e-6;

  /** Derivatives of the log-likelihood by a slope and an intercept. */
  private record Score(double slope, double intercept, Information information) {
    Score plus(double weight, Score other) {
      double square = weight * weight;
      return new Score(
          slope + weight * other.slope,
          intercept + weight * other.intercept,
          new Information(
              information.slope() + square * other.information.slope(),
              information.cross() + square * other.information.cross(),
              information.intercept() + square * other.information.intercept()));
    }

    double slopeMove() {
      return (information.intercept() * slope - information.cross() * intercept)
          / information.determinant();
    }

    double interceptMove() {
      return (information.slope() * intercept - information.cross() * slope)
          / information.determinant();
    }

    /** Returns what is left of this score once the link has made its Newton step. */
    Score after(Score link, double weight) {
      double slopeMove = weight * link.slopeMove();
      double interceptMove = weight * link.interceptMove();
      return new Score(
          slope - information.slope() * slopeMove - information.cross() * interceptMove,
          intercept - information.cross() * slopeMove - information.intercept() * interceptMove,
          information);
    }

    double chiSquare() {
      return slope * slopeMove() + intercept * interceptMove();
    }

    Drift drift() {
      if (2 * intercept * intercept / information.intercept() > chiSquare()) {
        return intercept > 0 ? Drift.EASIER : Drift.HARDER;
      }
      return slopeMove() > 0 ? Drift.STEEPER : Drift.FLATTER;
    }
  }

  private record Suspect(int anchor, Score left) {}

  private final Anchors anchors;
  private final Expectation sums;
  private final int[] counts;

  /** The counts are of the answers to each question. */
  AnchorDrift(Anchors anchors, Expectation sums, int[] counts) {
    this.anchors = anchors;
    this.sums = sums;
    this.counts = counts;
  }

  /** Returns them with the worst first. */
  List<Misfit> misfits() {
    List<Misfit> misfits = new ArrayList<>();
    boolean[] named = new boolean[anchors.size()];
    for (List<Suspect> round = suspects(named); !round.isEmpty(); round = suspects(named)) {
      double worst = round.get(0).left().chiSquare();
      for (Suspect suspect : round) {
        // Those close to the worst go with it, so that a large bank takes few rounds.
        if (suspect.left().chiSquare() >= 0.8 * worst) {
          int anchor = suspect.anchor();
          named[anchor] = true;
          misfits.add(new Misfit(anchors.id(anchor), suspect.left().drift(), answers(anchor)));
        }
      }
    }
    return misfits;
  }

  private List<Suspect> suspects(boolean[] named) {
    int[] trusted = IntStream.range(0, named.length).filter(anchor -> !named[anchor]).toArray();
    Score link = new Score(0, 0, new Information(0, 0, 0));
    for (int anchor : trusted) {
      link = link.plus(anchors.weight(anchor), score(anchor));
    }
    // With two degrees of freedom, χ² exceeds x with chance exp(−x/2).
    double critical = 2 * Math.log(anchors.size() / LEVEL);
    List<Suspect> suspects = new ArrayList<>();
    for (int anchor : trusted) {
      Score left = score(anchor).after(link, anchors.weight(anchor));
      if (left.chiSquare() > Math.max(critical, LEAST_EFFECT * answers(anchor))) {
        suspects.add(new Suspect(anchor, left));
      }
    }
    suspects.sort(Comparator.comparingDouble(suspect -> -suspect.left().chiSquare()));
    return suspects;
  }

  private int answers(int anchor) {
    return counts[anchors.question(anchor)];
  }

  private Score score(int anchor) {
    int question = anchors.question(anchor);
    Information own = sums.complete(question);
    return new Score(
        sums.slopeScore(question),
        sums.interceptScore(question),
        new Information(own.slope() + RIDGE, own.cross(), own.intercept() + RIDGE));
  }
}
