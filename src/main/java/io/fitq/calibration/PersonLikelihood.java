package io.fitq.calibration;

import java.util.function.IntToDoubleFunction;

/** One person's answers to known difficulties, under a fitted population and any slope. */
final class PersonLikelihood {
  private final Answers<Double> answers;
  private final CurveShape shape;
  private final IntToDoubleFunction expected;
  private final double deviation;
  private final Posterior posterior = new Posterior();

  /** Takes each person's threshold as it is expected before their answers, and its deviation. */
  PersonLikelihood(
      Answers<Double> answers, CurveShape shape, IntToDoubleFunction expected, double deviation) {
    this.answers = answers;
    this.shape = shape;
    this.expected = expected;
    this.deviation = deviation;
  }

  /** Returns the log of the chance of the person's answers, if this is their slope. */
  double logChance(int person, double slope) {
    posterior.clear();
    double mean = expected.applyAsDouble(person);
    for (int i = answers.start(person); i < answers.start(person + 1); i++) {
      double gap = shape.mirrored(mean - answers.questions().get(answers.question(i)));
      posterior.add(slope * deviation, slope * gap, answers.isYes(i), shape);
    }
    return posterior.integrate(0);
  }
}
