package io.fitq.items;

import io.fitq.model.Item;
import io.fitq.model.ResponseCurve;

/**
 * Finds the most probable curve of an item, given its starting belief and its counts, by Fisher
 * scoring. It works in the units of {@link AnswerCounts}, where the gap is z = α·x + δ and the
 * starting belief says that α is near 1 and the difficulty −δ/α near 0.
 *
 * <p>A user of mean m and variance v says yes with the chance c + (d − c)·f(k·(α·m + δ)), where k
 * flattens the curve for the variance α²·v and for the item's own errors.
 */
final class ItemFit {
  private static final int MOST_ROUNDS = 40;
  private static final double TOLERANCE = 1e-3;

  /** A standard error of 0 would make the equations singular. */
  private static final double LEAST_ERROR = 1e-4;

  /**
   * All items share the errors of the scale itself, which no count of one item shows. This allows
   * for them: so much of a unit, and so much of the distance from the centre.
   */
  private static final double SCALE_ERROR = 0.025;

  /** How many standard errors a falling trend needs to be reported. */
  private static final double BACKWARDS = 3;

  private final ItemTally tally;
  private final ItemRules rules;
  private final double leastAlpha;
  private final double mostAlpha;
  private double alpha;
  private double delta;

  /** The covariances of α and δ. */
  private double alphaAlpha;

  private double alphaDelta;
  private double deltaDelta;

  private ItemFit(ItemTally tally, ItemRules rules) {
    this.tally = tally;
    this.rules = rules;
    ItemBelief start = tally.start();
    ItemBelief last = tally.learnt().belief();
    leastAlpha = rules.leastSlope(start) / start.slope();
    mostAlpha = Item.MAX_SLOPE / start.slope();
    alpha = last.slope() / start.slope();
    delta = last.slope() * (start.difficulty() - last.difficulty());
  }

  static LearntItem of(ItemTally tally, ItemRules rules) {
    ItemBelief belief;
    try {
      belief = new ItemFit(tally, rules).converge();
    } catch (RuntimeException e) {
      // A user's own curve threw or gave NaN. There is no event to reject, so the counts wait.
      belief = tally.learnt().belief();
    }
    return tally.learnt().fitted(belief, runsBackwards(tally.counts()));
  }

  private ItemBelief converge() {
    // The first round knows no errors yet, so it cannot be the last.
    double moved = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 2 || (round < MOST_ROUNDS && moved > TOLERANCE); round++) {
      moved = improve();
    }
    return belief();
  }

  /** The first and the expected second derivatives of the log-posterior. */
  private static final class Derivatives {
    private double byAlpha;
    private double byDelta;
    private double alphaAlpha;
    private double alphaDelta;
    private double deltaDelta;

    /** Adds a term that depends on a quantity with these derivatives in α and δ. */
    void add(double score, double information, double inAlpha, double inDelta) {
      byAlpha += score * inAlpha;
      byDelta += score * inDelta;
      alphaAlpha += information * inAlpha * inAlpha;
      alphaDelta += information * inAlpha * inDelta;
      deltaDelta += information * inDelta * inDelta;
    }
  }

  /** Takes one step, and returns its length. */
  private double improve() {
    Derivatives sum = new Derivatives();
    addStart(sum);
    addCounts(sum);
    double determinant = sum.alphaAlpha * sum.deltaDelta - sum.alphaDelta * sum.alphaDelta;
    alphaAlpha = sum.deltaDelta / determinant;
    alphaDelta = -sum.alphaDelta / determinant;
    deltaDelta = sum.alphaAlpha / determinant;
    double wanted = alpha + alphaAlpha * sum.byAlpha + alphaDelta * sum.byDelta;
    // A full step overshoots where the curve is flat.
    double next = clamp(clamp(wanted, alpha / 1.5, alpha * 1.5), leastAlpha, mostAlpha);
    double alphaStep = next - alpha;
    double atFixedAlpha = clamp(sum.byDelta / sum.deltaDelta, -1.5, 1.5);
    double deltaStep = atFixedAlpha - sum.alphaDelta / sum.deltaDelta * alphaStep;
    alpha = next;
    delta += deltaStep;
    return Math.abs(alphaStep) + Math.abs(deltaStep);
  }

  private void addStart(Derivatives sum) {
    ItemBelief start = tally.start();
    double slopeWeight = precision(start.slopeError() / start.slope());
    double difficultyWeight = precision(start.doubt());
    double difficulty = -delta / alpha;
    sum.add((1 - alpha) * slopeWeight, slopeWeight, 1, 0);
    sum.add(-difficulty * difficultyWeight, difficultyWeight, -difficulty / alpha, -1 / alpha);
    Appeal.Surplus ratings = tally.learnt().appeal().ratings();
    double weight = ratings.precision() / (start.slope() * start.slope());
    double pull = (ratings.weighted() - ratings.precision() * start.difficulty()) / start.slope();
    sum.add(pull - difficulty * weight, weight, -difficulty / alpha, -1 / alpha);
  }

  private void addCounts(Derivatives sum) {
    AnswerCounts counts = tally.counts();
    ResponseCurve curve = rules.model().curve();
    double span = tally.ceiling() - tally.floor();
    for (int cell = 0; cell < counts.size(); cell++) {
      double mean = counts.mean(cell);
      double variance = counts.variance(cell);
      double own = (mean * mean + variance) * alphaAlpha + 2 * mean * alphaDelta + deltaDelta;
      double k = rules.flattening(alpha * alpha * variance + own);
      double gap = alpha * mean + delta;
      double chance = tally.floor() + span * curve.probability(k * gap);
      double rise = k * span * curve.derivative(k * gap);
      double weight = rise / Math.max(1e-12, chance * (1 - chance));
      sum.add(
          weight * (counts.yeses(cell) - counts.answers(cell) * chance),
          weight * rise * counts.answers(cell),
          mean - rules.blur() * k * k * gap * alpha * variance,
          1);
    }
  }

  private ItemBelief belief() {
    ItemBelief start = tally.start();
    double offset = -delta / alpha;
    double slope =
        alpha == leastAlpha
            ? rules.leastSlope(start)
            : clamp(alpha * start.slope(), rules.leastSlope(start), Item.MAX_SLOPE);
    double difficulty =
        clamp(start.difficulty() + offset / start.slope(), -Item.MAX_MAGNITUDE, Item.MAX_MAGNITUDE);
    double gapVariance = offset * offset * alphaAlpha + 2 * offset * alphaDelta + deltaDelta;
    double shared = SCALE_ERROR * Math.hypot(1 / rules.slope(), difficulty - rules.centre());
    double slopeError = start.slope() * Math.sqrt(alphaAlpha);
    double difficultyError = Math.hypot(Math.sqrt(Math.max(0, gapVariance)) / slope, shared);
    double covariance = -(offset * alphaAlpha + alphaDelta) / alpha;
    return new ItemBelief(
        slope,
        difficulty,
        slopeError,
        difficultyError,
        clamp(covariance / (slopeError * difficultyError), -1, 1));
  }

  /** The Cochran–Armitage test for a trend of the share of yeses in the users' means. */
  private static boolean runsBackwards(AnswerCounts counts) {
    double answers = 0;
    double yeses = 0;
    double means = 0;
    double squares = 0;
    double meansOfYeses = 0;
    for (int cell = 0; cell < counts.size(); cell++) {
      double mean = counts.mean(cell);
      answers += counts.answers(cell);
      yeses += counts.yeses(cell);
      means += counts.answers(cell) * mean;
      squares += counts.answers(cell) * mean * mean;
      meansOfYeses += counts.yeses(cell) * mean;
    }
    double share = yeses / answers;
    double variance = share * (1 - share) * (squares - means * means / answers);
    return variance > 1e-9 && meansOfYeses - share * means < -BACKWARDS * Math.sqrt(variance);
  }

  static double precision(double error) {
    double bounded = clamp(error, LEAST_ERROR, 1 / LEAST_ERROR);
    return 1 / (bounded * bounded);
  }

  private static double clamp(double value, double lowest, double highest) {
    return Math.max(lowest, Math.min(highest, value));
  }
}
