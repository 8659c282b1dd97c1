package io.fitq.simulation;

import io.fitq.inference.Outcome;
import io.fitq.inference.Promise;
import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Catalog;
import io.fitq.selection.Range;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Limits;
import io.fitq.session.PlainQuestions;
import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.jspecify.annotations.Nullable;

/**
 * Trades questions against ε by simulating users who fit the model. To compare like with like,
 * {@code precision} aims at the standard error whose normal interval at level δ is ±ε, and {@code
 * classify} meets users who stand at the cut, where it takes longest.
 *
 * @param settings as {@link Scenario#settingsOn} gives them; their own rule does not matter
 */
public record Planner(
    Settings settings, @Nullable Catalog catalog, MonteCarlo monteCarlo, int runs) {

  /** The rules that decide for themselves when to stop. */
  public static final List<Rule> RULES =
      Stream.of(Rule.values())
          .filter(rule -> rule.promise() != Promise.NONE && rule != Rule.CROWD)
          .toList();

  /** The share of sessions that a plan should cover. */
  public static final double MOST = 0.95;

  /** The mean is taken over sessions cut off at this many times its target, to bound the cost. */
  private static final int CUT_OFF = 10;

  private static final int GUESS_POINTS = 7;

  /** Returns 2·ln(1/δ) / (I·ε²): the paper's least mean length, as δ and ε go to 0. */
  public static double asymptoticBound(Settings settings) {
    double epsilon = settings.get(Setting.EPSILON);
    double information = settings.plain().information();
    return -2 * Math.log(settings.get(Setting.DELTA)) / (information * epsilon * epsilon);
  }

  /** Returns the ε at which {@link #asymptoticBound} is this many questions. */
  public static double asymptoticMargin(Settings settings, int questions) {
    return settings.get(Setting.EPSILON) * Math.sqrt(asymptoticBound(settings) / questions);
  }

  /** Says whether {@code maxQuestions} is so far short that no rule is worth simulating. */
  public static boolean isHopeless(Settings settings) {
    return asymptoticBound(settings) > (double) CUT_OFF * settings.get(Setting.MAX_QUESTIONS);
  }

  /** Explains why the settings cannot serve a rule at their ε, if that is so. */
  public Optional<String> refusal(Rule rule) {
    return refusal(rule, settings.get(Setting.EPSILON));
  }

  /** Explains why they cannot serve it even at an ε that suits their range and spacing. */
  public Optional<String> refusalAtAnyMargin(Rule rule) {
    double suitable = Math.max(spacing(), settings.get(Setting.RANGE).width() / 8);
    return refusal(rule, Math.max(MarginSearch.SMALLEST, suitable));
  }

  /** Explains why {@code maxQuestions} is too few for a rule, if that is so. */
  public Optional<String> shortfall(Rule rule) {
    return aimed(rule, 0, settings.get(Setting.EPSILON), settings.get(Setting.MAX_QUESTIONS))
        .shortfall();
  }

  /** Returns what a rule takes to reach the settings' ε. */
  public Summary cost(Rule rule, Span abilities) {
    return simulate(
        rule, abilities, settings.get(Setting.EPSILON), settings.get(Setting.MAX_QUESTIONS));
  }

  /** Returns the share of sessions that reach the settings' ε within so many questions. */
  public Measured shareWithin(Rule rule, Span abilities, int questions) {
    return simulate(rule, abilities, settings.get(Setting.EPSILON), questions).finished();
  }

  /** Returns the ε that takes so many questions on average, or null if none in range does. */
  public @Nullable Double marginOnAverage(Rule rule, Span abilities, int questions) {
    int cap = Math.min(Limits.RESPONSES_PER_SESSION, CUT_OFF * questions);
    return search(rule, abilities, new Goal(MOST, questions, cap));
  }

  /** Returns the ε that this share of sessions reach within so many questions, or null. */
  public @Nullable Double marginFor(double share, Rule rule, Span abilities, int questions) {
    return search(rule, abilities, new Goal(share, questions, questions));
  }

  /**
   * This share of sessions finish within {@code cap} questions, and the mean is at most so many.
   */
  private record Goal(double share, int questions, int cap) {
    boolean isMetBy(Summary summary) {
      return summary.questions().value() <= questions && summary.finished().value() >= share;
    }
  }

  private @Nullable Double search(Rule rule, Span abilities, Goal goal) {
    Range range = settings.get(Setting.RANGE);
    // The stakes are set for a question at the best distance. Far from it, the bolder stakes of a
    // larger ε can lose, so the cost may rise with ε before it falls again.
    boolean mayBeFar =
        spacing() > 0
            || abilities.lowest() < range.lowest()
            || abilities.highest() > range.highest();
    double guess =
        guess(rule, mayBeFar ? abilities : Span.at(abilities.middle()), goal.questions());
    // An ε can also be too large for the range. Taking that as affordable keeps the search in
    // order, and if the search ends there, then no ε serves. It is not followed below the guess,
    // since users beyond the range would lead it all the way down.
    Set<Double> missed = new HashSet<>();
    DoublePredicate largeEnough =
        epsilon -> {
          if (refusal(rule, epsilon).isPresent()) {
            missed.add(epsilon);
            return epsilon >= spacing() && 4 * epsilon > range.width();
          }
          Summary summary = simulate(rule, abilities, epsilon, goal.cap());
          if (goal.isMetBy(summary)) {
            return true;
          }
          missed.add(epsilon);
          return epsilon > guess && 1 - summary.share(Outcome.OUT_OF_RANGE) < goal.share();
        };
    Double found =
        mayBeFar
            ? MarginSearch.firstAbove(largeEnough, guess, range.width() / 2)
            : MarginSearch.smallest(largeEnough, guess, range.width() / 2);
    return missed.contains(found) ? null : found;
  }

  /** Returns the ε that the normal approximation gives for the best questions. */
  private double guess(Rule rule, Span abilities, int questions) {
    double standardErrors =
        rule == Rule.CONFIDENCE
            ? Math.sqrt(2 * Math.log(2 / settings.get(Setting.DELTA)))
            : normalQuantile();
    double variance =
        users(rule, abilities)
            .points(GUESS_POINTS)
            .map(theta -> 1 / information(theta, questions))
            .average()
            .orElseThrow();
    return standardErrors * Math.sqrt(variance);
  }

  /** Returns the Fisher information of the best questions that a user at θ may be asked. */
  private double information(double theta, int questions) {
    if (catalog == null) {
      PlainQuestions plain = settings.plain();
      Item best = plain.item(plain.levels().nearest(theta - plain.bestDistance()));
      return questions * plain.model().information(best, theta);
    }
    ResponseModel model = settings.get(Setting.MODEL);
    int distinct = settings.get(Setting.ALLOW_REPEATS) ? 1 : questions;
    return catalog.mostInformative(model, theta, distinct, null, item -> true).stream()
            .mapToDouble(entry -> model.information(entry.item(), theta))
            .sum()
        * ((double) questions / distinct);
  }

  private Summary simulate(Rule rule, Span abilities, double epsilon, int maxQuestions) {
    Settings aimed = aimed(rule, cut(abilities), epsilon, maxQuestions);
    return Scenario.faithful(aimed, catalog, users(rule, abilities)).simulate(monteCarlo, runs);
  }

  private Span users(Rule rule, Span abilities) {
    return rule.promise() == Promise.CLASSIFICATION ? Span.at(cut(abilities)) : abilities;
  }

  private double cut(Span abilities) {
    return settings.find(Setting.CUT).orElse(abilities.middle());
  }

  private Optional<String> refusal(Rule rule, double epsilon) {
    try {
      aimed(rule, 0, epsilon, settings.get(Setting.MAX_QUESTIONS));
      return Optional.empty();
    } catch (InvalidSettingException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private Settings aimed(Rule rule, double cut, double epsilon, int maxQuestions) {
    double standardError = Math.max(MarginSearch.SMALLEST, epsilon / normalQuantile());
    return settings.toBuilder()
        .set(Setting.RULE, rule)
        .set(Setting.EPSILON, epsilon)
        .set(Setting.MAX_QUESTIONS, maxQuestions)
        .set(Setting.CUT, cut)
        .set(Setting.STANDARD_ERROR, Math.min(Item.MAX_MAGNITUDE, standardError))
        .build();
  }

  private double spacing() {
    return settings.plain().levels().spacing();
  }

  private double normalQuantile() {
    return Math.sqrt(2) * InverseErfc.value(settings.get(Setting.DELTA));
  }
}
