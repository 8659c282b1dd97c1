package io.fitq.inference;

/**
 * How much of the margin is left once skips are paid for: 1 without skips, and 0 where they hide as
 * many answers as separate θ − ε from θ + ε. It sets stakes and ends hopeless sessions, and has no
 * part in validity, since it is fixed before the question that it is used on.
 *
 * @param margin ε, or the part of it that the rule's bets can use
 * @param usualInformation the Fisher information of a question, while the fit cannot tell
 */
public record SkipRoom(double margin, double usualInformation) {
  /** Room comes in steps of one over this, so that runs of questions share their stakes. */
  public static final int STEPS = 8;

  /** With a quarter of the margin, a certificate takes sixteen times the questions. */
  static final double LEAST = 0.25;

  /** No session is given up before it has had more skips than this. */
  static final int FREE_SKIPS = 9;

  /** Returns the room for the next question's bets. */
  public double forBets(Fit fit) {
    return fit.skips() == 0 ? 1 : Math.max(LEAST, Math.rint(STEPS * of(fit)) / STEPS);
  }

  double of(Fit fit) {
    double information =
        Double.isFinite(fit.standardError())
            ? 1 / (fit.standardError() * fit.standardError() * fit.responses())
            : usualInformation;
    // On a logistic curve, this is how far the chance of a yes differs between θ − ε and θ + ε.
    double fatalShare = Math.tanh(margin * Math.sqrt(information));
    return 1 - fit.skips() / (FREE_SKIPS / (1 - LEAST) + fatalShare * fit.history().size());
  }
}
