package io.fitq.calibration;

/** One person's answers to known difficulties, under a fitted population and any slope. */
final class PersonLikelihood {
  private final Answers<Double> answers;
  private final CurveShape shape;
  private final SlopeCalibration fit;
  private final Posterior posterior = new Posterior();

  PersonLikelihood(Answers<Double> answers, CurveShape shape, SlopeCalibration fit) {
    this.answers = answers;
    this.shape = shape;
    this.fit = fit;
  }

  /** Returns the log of the chance of the person's answers, if this is their slope. */
  double logChance(int person, double slope) {
    posterior.clear();
    for (int i = answers.start(person); i < answers.start(person + 1); i++) {
      double gap = shape.mirrored(fit.mean() - answers.questions().get(answers.question(i)));
      posterior.add(slope * fit.deviation(), slope * gap, answers.isYes(i), shape);
    }
    return posterior.integrate(0);
  }

  /** Returns the person's expected standard score, which is higher for more yeses. */
  double standing(int person) {
    logChance(person, fit.slope());
    double mean = 0;
    for (int node = 0; node < posterior.nodes(); node++) {
      mean += posterior.weight(node) * posterior.theta(node);
    }
    return mean;
  }
}
