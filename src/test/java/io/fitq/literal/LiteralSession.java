package io.fitq.literal;

import io.fitq.literal.LiteralHistory.Response;
import io.fitq.selection.Opening;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.OptionalDouble;

/** One user's run through the literal algorithm. What the product reports as null is not finite. */
public final class LiteralSession {
  private final LiteralTrait trait;
  private final Settings settings;
  private final double epsilon;
  private final double delta;
  private final double slope;
  private final LiteralHistory history = new LiteralHistory();
  private final LiteralSharp sharp;
  private double estimate;
  private String outcome;
  private String classification;

  LiteralSession(LiteralTrait trait) {
    this.trait = trait;
    settings = trait.settings;
    epsilon = settings.get(Setting.EPSILON);
    delta = settings.get(Setting.DELTA);
    slope = settings.get(Setting.SLOPE);
    estimate = settings.get(Setting.INITIAL_ESTIMATE);
    boolean isSharp = settings.get(Setting.RULE) == Rule.SHARP;
    sharp = isSharp ? new LiteralSharp(history, epsilon, delta) : null;
  }

  /** The difficulty to ask next. */
  public double query() {
    double aim = estimate;
    if (settings.get(Setting.RULE) == Rule.CLASSIFY) {
      aim = settings.get(Setting.CUT);
    } else if (Double.isInfinite(aim) && settings.get(Setting.OPENING) == Opening.RAMP) {
      aim = settings.get(Setting.INITIAL_ESTIMATE);
      for (int step = 0; step < responses(); step++) {
        aim += Math.signum(estimate) * 0.5 * Math.pow(2, step) / slope;
      }
    }
    return clamp(aim - trait.bestOffset() / slope);
  }

  /** Counts a response to a plain difficulty; null is a skip. */
  public void respond(double difficulty, Boolean yes) {
    count(new LiteralItem(trait.curve, slope, difficulty, 0, 1), yes, trait.stake());
  }

  /** Counts a response to the catalog item (a, b, c, d); null is a skip. */
  public void respond(double a, double b, double c, double d, Boolean yes) {
    LiteralItem item = new LiteralItem(trait.curve, a, b, c, d);
    count(item, yes, item.bestStake(clamp(estimate), epsilon));
  }

  public int responses() {
    return history.responses.size();
  }

  /** The name of the outcome, or null while the session is open. */
  public String outcome() {
    return outcome;
  }

  /** ABOVE, BELOW or null. */
  public String classification() {
    return classification;
  }

  /** θ̂; once certified, the value that the certificate is about. */
  public double estimate() {
    return estimate;
  }

  public double standardError() {
    return history.standardError(estimate);
  }

  /** The paper's Z. */
  public double statistic() {
    return Math.min(
        history.evidence(1, estimate - epsilon), history.evidence(-1, estimate + epsilon));
  }

  /** The lower end of the certificate or, without one, of the any-time interval. */
  public double lower() {
    return "CERTIFIED".equals(outcome) ? estimate - epsilon : history.anytimeBound(1, delta);
  }

  public double upper() {
    return "CERTIFIED".equals(outcome) ? estimate + epsilon : history.anytimeBound(-1, delta);
  }

  private void count(LiteralItem item, Boolean yes, double stake) {
    if (outcome != null) {
      throw new IllegalStateException("the session has ended as " + outcome);
    }
    double room = Math.max(0.25, Math.rint(8 * room()) / 8);
    Response response = new Response(item, yes, room * stake, room);
    history.questions.add(response);
    if (yes == null) {
      outcome = isSwamped() ? "MAX_SKIPS" : null;
      return;
    }
    history.responses.add(response);
    estimate = history.estimate(estimate);
    boolean finite = Double.isFinite(estimate);
    outcome =
        switch (settings.get(Setting.RULE)) {
          case CONFIDENCE -> finite && statistic() >= Math.log(2 / delta) ? "CERTIFIED" : null;
          case SHARP -> finite && sharpStops() ? "CERTIFIED" : null;
          case BUDGET -> null;
          case PRECISION ->
              finite && standardError() <= settings.get(Setting.STANDARD_ERROR)
                  ? "PRECISION_REACHED"
                  : null;
          case CLASSIFY -> classifies() ? "CLASSIFIED" : null;
          default -> throw new IllegalArgumentException("this rule has a literal of its own");
        };
    boolean budgeted = settings.get(Setting.RULE) == Rule.BUDGET;
    if (outcome == null
        && responses() >= settings.get(budgeted ? Setting.BUDGET : Setting.MAX_QUESTIONS)) {
      outcome = budgeted ? "BUDGET_SPENT" : "MAX_QUESTIONS";
    }
  }

  private boolean sharpStops() {
    OptionalDouble certified = sharp.check(estimate);
    estimate = certified.orElse(estimate);
    return certified.isPresent();
  }

  private boolean classifies() {
    if (Math.max(ratio(1), ratio(-1)) >= Math.log(1 / delta)) {
      classification = ratio(1) > 0 ? "ABOVE" : "BELOW";
    }
    return classification != null;
  }

  private double ratio(int side) {
    double cut = settings.get(Setting.CUT);
    return history.logLikelihood(side, cut + side * epsilon)
        - history.logLikelihood(side, cut - side * epsilon);
  }

  private int skips() {
    return history.questions.size() - responses();
  }

  private double room() {
    if (skips() == 0) {
      return 1;
    }
    double information =
        responses() > 0 && Double.isFinite(estimate)
            ? Math.pow(standardError(), -2) / responses()
            : slope * slope * trait.information(trait.bestOffset());
    double fatalShare = Math.tanh(epsilon * Math.sqrt(information));
    return 1 - skips() / (12 + fatalShare * history.questions.size());
  }

  private boolean isSwamped() {
    return switch (settings.get(Setting.RULE)) {
      case CLASSIFY -> skips() > 9 && Math.max(ratio(1), ratio(-1)) <= Math.log(delta);
      case CONFIDENCE, SHARP -> room() < 0.25;
      default -> false;
    };
  }

  private double clamp(double value) {
    return Math.max(
        settings.get(Setting.RANGE).lowest(),
        Math.min(settings.get(Setting.RANGE).highest(), value));
  }
}
