package io.fitq.session;

import io.fitq.inference.BudgetRule;
import io.fitq.inference.ClassifyRule;
import io.fitq.inference.ConfidenceRule;
import io.fitq.inference.PrecisionRule;
import io.fitq.inference.Promise;
import io.fitq.inference.SharpRule;
import io.fitq.inference.Strategy;
import io.fitq.inference.robust.RobustRule;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rule that ends a session. Later releases may add constants.
 *
 * <p>This is the one list of rules. All else about a rule is in its {@link Strategy}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions capture nothing.
public enum Rule {
  /** The paper's fixed-confidence rule. It certifies. */
  CONFIDENCE(
      Promise.CERTIFICATE,
      trait -> ConfidenceRule.of(trait.get(Setting.EPSILON), trait.get(Setting.DELTA))),
  /** The same certificate from fewer questions. */
  SHARP(
      Promise.CERTIFICATE,
      trait -> new SharpRule(trait.get(Setting.EPSILON), trait.get(Setting.DELTA))),
  /** A fixed number of responses. */
  BUDGET(Promise.NONE, trait -> new BudgetRule(Compatibility.affordableBudget(trait))),
  /** A target standard error. */
  PRECISION(Promise.APPROXIMATION, trait -> new PrecisionRule(trait.get(Setting.STANDARD_ERROR))),
  /** Above or below a cut. */
  CLASSIFY(
      Promise.CLASSIFICATION,
      trait ->
          ClassifyRule.of(
              trait.get(Setting.CUT), trait.get(Setting.EPSILON), trait.get(Setting.DELTA))),
  /** A certificate that needs neither the slope nor the curve. It draws its own questions. */
  ROBUST(
      Promise.CERTIFICATE,
      trait ->
          new RobustRule(
              trait.plain().shape(),
              trait.plain().levels(),
              trait.get(Setting.EPSILON),
              trait.get(Setting.DELTA))),
  /** A profile that follows the user, with no end and no certificate. */
  TRACK(Promise.NONE, trait -> null),
  /** A certificate for a crowd, from one answer a person. A study decides, and no session does. */
  CROWD(Promise.CERTIFICATE, trait -> null);

  private final Promise promise;
  private final Function<Settings, @Nullable Strategy> strategy;

  Rule(Promise promise, Function<Settings, @Nullable Strategy> strategy) {
    this.promise = promise;
    this.strategy = strategy;
  }

  /** Returns what a result of this rule can be held to. */
  public Promise promise() {
    return promise;
  }

  /** Returns null for a rule that gathers no evidence in a session. */
  @Nullable Strategy strategy(Settings trait) {
    try {
      return strategy.apply(trait);
    } catch (IllegalArgumentException e) {
      throw new InvalidSettingException(String.valueOf(e.getMessage()));
    }
  }
}
