package io.fitq.inference;

import io.fitq.inference.Verdict.Decision;
import io.fitq.model.ResponseModel;

/**
 * Wald's sequential test of cut + ε against cut − ε. It asks what says most at the cut. Each side
 * keeps its own ratio, since a skip counts against both; without skips they are each other's
 * mirror.
 */
public record ClassifyRule(double cut, double epsilon, double threshold) implements Strategy {

  public static ClassifyRule of(double cut, double epsilon, double delta) {
    return new ClassifyRule(cut, epsilon, Math.log(1 / delta));
  }

  @Override
  public Memory start(double initialEstimate) {
    return new Ratios(this, /* begun= */ false, 0, 0);
  }

  @Override
  public Memory restore(double[] numbers) {
    return switch (numbers.length) {
      case 0 -> start(cut);
      case 1 -> new Ratios(this, /* begun= */ true, numbers[0], -numbers[0]);
      case 2 -> new Ratios(this, /* begun= */ true, numbers[0], numbers[1]);
      default -> throw Strategy.foreignMemory();
    };
  }

  @Override
  public double aim(double tracked) {
    return cut;
  }

  /** Returns the ratio nearest to 0 that any answers to the skipped questions could give. */
  @Override
  public double statistic(Fit exact) {
    double above = 0;
    double below = 0;
    for (Observation observation : exact.history().all()) {
      above += logRatio(exact.model(), observation, 1);
      below += logRatio(exact.model(), observation, -1);
    }
    return above > 0 ? above : below > 0 ? -below : 0;
  }

  private double logRatio(ResponseModel model, Observation observation, int side) {
    return observation.logLikelihood(model, side, cut + side * epsilon)
        - observation.logLikelihood(model, side, cut - side * epsilon);
  }

  /**
   * The log-likelihood ratios in favour of each side. They are stored from the first question on.
   */
  private record Ratios(ClassifyRule rule, boolean begun, double above, double below)
      implements Memory {

    @Override
    public Verdict plus(Fit before, Observation latest) {
      Fit fit = before.plus(latest);
      Ratios next =
          new Ratios(
              rule,
              /* begun= */ true,
              above + rule.logRatio(fit.model(), latest, 1),
              below + rule.logRatio(fit.model(), latest, -1));
      Decision decision = null;
      if (next.lead() >= rule.threshold) {
        Classification side = next.above > 0 ? Classification.ABOVE : Classification.BELOW;
        decision = new Decision(Outcome.CLASSIFIED, fit.exact().estimate(), side);
      }
      return new Verdict(fit, next, Math.max(0, next.lead()) / rule.threshold, decision);
    }

    /** What a user can afford to skip depends on their distance from the cut, and not on ε. */
    @Override
    public boolean isSwamped(Fit fit, SkipRoom room) {
      return fit.skips() > SkipRoom.FREE_SKIPS && lead() <= -rule.threshold;
    }

    @Override
    public double[] numbers() {
      if (!begun) {
        return new double[0];
      }
      return above == -below ? new double[] {above} : new double[] {above, below};
    }

    private double lead() {
      return Math.max(above, below);
    }
  }
}
