package io.fitq.replay;

import io.fitq.user.Answer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How well one predictor's chances have matched the responses, in constant memory. */
public final class Accuracy {
  /**
   * The responses whose predicted chance lay in one tenth of the scale.
   *
   * @param predicted the mean of those chances
   * @param observed the share of yeses
   */
  public record Band(double from, double to, long responses, double predicted, double observed) {}

  private static final int BANDS = 10;

  /** Keeps one response that was called impossible from making the loss infinite. */
  private static final double LEAST_CHANCE = 1e-9;

  private static final int LOWEST_RANK = roundedOdds(0);
  private static final int RANKS = rank(1) + 1;

  /** Chances are multiplied down to this, so that hundreds of them share one logarithm. */
  private static final double LEAST_PRODUCT = 1e-250;

  private final long[] yesesByRank = new long[RANKS];
  private final long[] noesByRank = new long[RANKS];
  private final long[] responsesByBand = new long[BANDS];
  private final double[] yesesByBand = new double[BANDS];
  private final double[] chancesByBand = new double[BANDS];
  private double loss;
  private double product = 1;
  private long responses;

  void add(double chance, boolean yes) {
    add(chance, Answer.of(yes));
  }

  /** A tie is half a yes and half a no, and has no part in the AUC. */
  void add(double chance, Answer answer) {
    boolean tie = answer == Answer.Tie.TIE;
    double given = tie ? Math.sqrt(chance * (1 - chance)) : answer.yes() ? chance : 1 - chance;
    product *= Math.max(LEAST_CHANCE, given);
    if (product < LEAST_PRODUCT) {
      loss -= Math.log(product);
      product = 1;
    }
    responses++;
    (answer.yes() ? yesesByRank : noesByRank)[rank(chance)] += tie ? 0 : 1;
    int band = Math.min(BANDS - 1, (int) (chance * BANDS));
    responsesByBand[band]++;
    yesesByBand[band] += answer.share();
    chancesByBand[band] += chance;
  }

  /** Orders chances from 0 to under 8,000. Those whose odds are within about 0.5% may tie. */
  static int rank(double chance) {
    return roundedOdds(chance) - LOWEST_RANK;
  }

  /** A float's upper half grows much as its logarithm does, and costs far less. */
  private static int roundedOdds(double chance) {
    double odds = (chance > LEAST_CHANCE ? chance : LEAST_CHANCE) / (1 - chance + LEAST_CHANCE);
    return (Float.floatToRawIntBits((float) odds) + (1 << 15)) >> 16;
  }

  /** Returns the mean of −ln(the chance given to the response that came). */
  public double logLoss() {
    return (loss - Math.log(product)) / responses;
  }

  /** Returns how often a yes had a higher chance than a no, or null if all responses are alike. */
  public @Nullable Double auc() {
    double yeses = 0;
    double noes = 0;
    double pairsInOrder = 0;
    for (int rank = 0; rank < RANKS; rank++) {
      pairsInOrder += yesesByRank[rank] * (noes + noesByRank[rank] / 2.0);
      yeses += (double) yesesByRank[rank];
      noes += (double) noesByRank[rank];
    }
    return yeses * noes == 0 ? null : pairsInOrder / (yeses * noes);
  }

  /** Returns the bands that hold a response. */
  public List<Band> calibration() {
    List<Band> bands = new ArrayList<>();
    for (int band = 0; band < BANDS; band++) {
      long count = responsesByBand[band];
      if (count > 0) {
        bands.add(
            new Band(
                (double) band / BANDS,
                (band + 1.0) / BANDS,
                count,
                chancesByBand[band] / count,
                yesesByBand[band] / count));
      }
    }
    return bands;
  }
}
