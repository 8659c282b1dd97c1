package io.fitq.calibration;

import java.util.function.IntFunction;

/**
 * One pass over the answers, the E step of EM: the marginal log-likelihood, and for each question
 * the derivatives by its slope and intercept.
 */
final class Expectation {
  /** A symmetric 2 × 2 matrix over (slope, intercept). */
  record Information(double slope, double cross, double intercept) {
    double determinant() {
      return slope * intercept - cross * cross;
    }
  }

  private final double[] slopeScores;
  private final double[] interceptScores;

  // With w an answer's information on its logit, three values a question: the sums of w·θ², w·θ
  // and w, and then what is lost of each by not knowing θ.
  private final double[] complete;
  private final double[] lost;

  private double logLikelihood;
  private double thetaSum;
  private double thetaSquareSum;
  private int people;

  /**
   * @param shapes by question, its floor and ceiling
   * @param slopes by question; NaN leaves a question out
   * @param modes by person, a guess that this pass improves for the next
   * @param withErrors whether {@link #observed} will be asked for
   */
  Expectation(
      Answers<?> answers,
      IntFunction<CurveShape> shapes,
      double[] slopes,
      double[] intercepts,
      double[] modes,
      boolean withErrors) {
    slopeScores = new double[slopes.length];
    interceptScores = new double[slopes.length];
    complete = new double[3 * slopes.length];
    lost = new double[withErrors ? complete.length : 0];
    Posterior posterior = new Posterior();
    for (int person = 0; person < answers.people(); person++) {
      posterior.clear();
      int used = 0;
      for (int i = answers.start(person); i < answers.start(person + 1); i++) {
        int question = answers.question(i);
        if (!Double.isNaN(slopes[question])) {
          posterior.add(
              slopes[question], intercepts[question], answers.isYes(i), shapes.apply(question));
          used++;
        }
      }
      if (used > 0) {
        logLikelihood += posterior.integrate(modes[person]);
        modes[person] = posterior.mode();
        addPerson(posterior);
        int position = 0;
        for (int i = answers.start(person); i < answers.start(person + 1); i++) {
          if (!Double.isNaN(slopes[answers.question(i)])) {
            addAnswer(posterior, position++, answers.question(i), answers.isYes(i) ? 1 : -1);
          }
        }
      }
    }
  }

  private void addPerson(Posterior posterior) {
    people++;
    for (int node = 0; node < posterior.nodes(); node++) {
      thetaSum += posterior.weight(node) * posterior.theta(node);
      thetaSquareSum += posterior.weight(node) * posterior.theta(node) * posterior.theta(node);
    }
  }

  private void addAnswer(Posterior posterior, int position, int question, int sign) {
    double miss = 0;
    double missTheta = 0;
    double variance = 0;
    double varianceTheta = 0;
    double varianceThetaSquare = 0;
    double missThetaSquare = 0;
    double bend = 0;
    double bendTheta = 0;
    double bendThetaSquare = 0;
    for (int node = 0; node < posterior.nodes(); node++) {
      double theta = posterior.theta(node);
      double chance = posterior.chances(node)[position];
      double weighted = posterior.weight(node) * posterior.score(position, chance);
      double perScore = posterior.informationPerScore(position, chance);
      miss += weighted;
      missTheta += weighted * theta;
      variance += weighted * perScore;
      varianceTheta += weighted * theta * perScore;
      varianceThetaSquare += weighted * theta * theta * perScore;
      if (lost.length > 0) {
        // The squared score plus the log-chance's second derivative is score·(1 − 2·chance).
        // With the information added, that is score·(1 − share).
        double share = 2 * chance - perScore;
        missThetaSquare += weighted * theta * theta;
        bend += weighted * share;
        bendTheta += weighted * theta * share;
        bendThetaSquare += weighted * theta * theta * share;
      }
    }
    slopeScores[question] += sign * missTheta;
    interceptScores[question] += sign * miss;
    complete[3 * question] += varianceThetaSquare;
    complete[3 * question + 1] += varianceTheta;
    complete[3 * question + 2] += variance;
    if (lost.length > 0) {
      lost[3 * question] += missThetaSquare - bendThetaSquare - missTheta * missTheta;
      lost[3 * question + 1] += missTheta - bendTheta - missTheta * miss;
      lost[3 * question + 2] += miss - bend - miss * miss;
    }
  }

  /** Adds a question's sums to those of a slot whose logit it follows, times a weight. */
  void pool(int question, double weight, int slot) {
    slopeScores[slot] += weight * slopeScores[question];
    interceptScores[slot] += weight * interceptScores[question];
    for (int i = 0; i < 3; i++) {
      complete[3 * slot + i] += weight * weight * complete[3 * question + i];
      if (lost.length > 0) {
        lost[3 * slot + i] += weight * weight * lost[3 * question + i];
      }
    }
  }

  double logLikelihood() {
    return logLikelihood;
  }

  /** Returns how many people answered a question that is not left out. */
  int people() {
    return people;
  }

  double mean() {
    return thetaSum / people;
  }

  double deviation() {
    return Math.sqrt(thetaSquareSum / people - mean() * mean());
  }

  double slopeScore(int question) {
    return slopeScores[question];
  }

  double interceptScore(int question) {
    return interceptScores[question];
  }

  /** Returns the information that a question's answers would carry if every θ were known. */
  Information complete(int question) {
    int at = 3 * question;
    return new Information(complete[at], complete[at + 1], complete[at + 2]);
  }

  /** Returns the information that they do carry, by Louis's identity. */
  Information observed(int question) {
    int at = 3 * question;
    return new Information(
        complete[at] - lost[at], complete[at + 1] - lost[at + 1], complete[at + 2] - lost[at + 2]);
  }
}
