package io.fitq.calibration;

import io.fitq.calibration.Contradiction.Cause;
import io.fitq.model.ResponseModel;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Compares the given curves with rivals by likelihood, with each person at their own best θ.
 *
 * <p>Fitting a θ to each record makes answers look more orderly than they are, the more so the
 * shorter the record. So only rivals that are noisier than the given curves may raise the alarm:
 * that bias then works against a false one. Once it is raised, a wider search names the cause.
 */
final class Rivals {
  private record Tried(Rival rival, double logLikelihood) {}

  private static final double FLATTER = 0.65;

  private static final List<Rival> ALARMS =
      List.of(
          new Rival(FLATTER, 0, 1),
          new Rival(-1, 0, 1),
          new Rival(1, 0.15, 1),
          new Rival(1, 0.5, 1),
          new Rival(1, 0, 0.9),
          new Rival(1, 0, 0.5),
          new Rival(1, 0.08, 0.92));

  /** A likelihood ratio of about 8,000. */
  private static final double ALARM_GAIN = 9;

  /** Answers that lie on a floor are mere noise, which a noisier rival fits slightly better. */
  private static final double ALARM_GAIN_A_RECORD = 0.2;

  /** What a cause must gain to be named in place of a flatter slope, which is the simplest. */
  private static final double NAMING_GAIN = 3;

  /** Beside a floor or a ceiling, a person's θ can bend the curve as well as move it. */
  private static final double NAMING_GAIN_A_RECORD = 0.03;

  private static final double NEARLY_AS_STEEP = 0.85;

  /** The floors of a choice among ten, five, four, three and two. */
  private static final double[] FLOORS = {0.1, 0.2, 0.25, 0.33, 0.5};

  private static final double[] CEILINGS = {0.95, 0.9, 0.8, 0.7, 0.5};
  private static final double[] LAPSES = {0.1, 0.2, 0.3};

  private static final double LEAST_LOG_FACTOR = -14;
  private static final double LOG_FACTOR_TOLERANCE = 0.15;

  private final ResponseModel model;
  private final List<List<LoggedResponse>> records;

  Rivals(ResponseModel model, List<List<LoggedResponse>> records) {
    this.model = model;
    // Some θ explains any single answer.
    this.records = records.stream().filter(record -> record.size() > 1).toList();
  }

  Optional<Contradiction> judge() {
    if (MiddlePreference.isEvident(records)) {
      return Optional.of(new Contradiction(Cause.PEAKED, Double.NaN));
    }
    double given = logLikelihood(Rival.AS_GIVEN);
    boolean hasLimits =
        records.stream().flatMap(List::stream).anyMatch(one -> one.item().span() < 1);
    double bar = given + ALARM_GAIN + (hasLimits ? ALARM_GAIN_A_RECORD * records.size() : 0);
    if (ALARMS.stream().anyMatch(rival -> logLikelihood(rival) > bar)) {
      return Optional.of(likeliestCause());
    }
    return hasLimits && lacksItsLimits(given)
        ? Optional.of(new Contradiction(Cause.NO_LIMITS, Double.NaN))
        : Optional.empty();
  }

  /** This rival is the less noisy one, so it pays for each person's choice among n + 1 places. */
  private boolean lacksItsLimits(double given) {
    double price = records.stream().mapToDouble(record -> Math.log(record.size() + 1.0)).sum();
    return logLikelihood(Rival.NO_LIMITS) - price > given + ALARM_GAIN;
  }

  private Contradiction likeliestCause() {
    Tried flatter = bestFactor(Rival.AS_GIVEN);
    Tried reversed = bestFactor(new Rival(-1, 0, 1));
    if (reversed.logLikelihood() > flatter.logLikelihood() + NAMING_GAIN) {
      return new Contradiction(Cause.REVERSED, Double.NaN);
    }
    double level = logLikelihood(Rival.AS_GIVEN.withFactor(Math.exp(LEAST_LOG_FACTOR)));
    if (flatter.logLikelihood() < level + NAMING_GAIN) {
      return new Contradiction(Cause.UNRELATED, Double.NaN);
    }
    Tried floor = bestOf(FLOORS, chance -> new Rival(1, chance, 1));
    Tried ceiling = bestOf(CEILINGS, chance -> new Rival(1, 0, chance));
    Tried lapses = bestOf(LAPSES, share -> new Rival(1, share / 2, 1 - share / 2));
    double best =
        Math.max(Math.max(floor.logLikelihood(), ceiling.logLikelihood()), lapses.logLikelihood());
    double margin = NAMING_GAIN + NAMING_GAIN_A_RECORD * records.size();
    if (flatter.rival().factor() < NEARLY_AS_STEEP && best < flatter.logLikelihood() + margin) {
      return new Contradiction(Cause.FLATTER, flatter.rival().factor());
    }
    if (best == floor.logLikelihood()) {
      return new Contradiction(Cause.FLOOR, floor.rival().floor());
    }
    return best == ceiling.logLikelihood()
        ? new Contradiction(Cause.CEILING, ceiling.rival().ceiling())
        : new Contradiction(Cause.LAPSES, 2 * lapses.rival().floor());
  }

  /** The slope stays near the given one: if that is far out too, it is the first thing to mend. */
  private Tried bestOf(double[] sizes, DoubleFunction<Rival> family) {
    return DoubleStream.of(sizes)
        .mapToObj(family)
        .flatMap(rival -> Stream.of(rival, rival.withFactor(FLATTER)))
        .map(rival -> new Tried(rival, logLikelihood(rival)))
        .max(Comparator.comparingDouble(Tried::logLikelihood))
        .orElseThrow();
  }

  private Tried bestFactor(Rival rival) {
    DoubleFunction<Rival> scaled = log -> rival.withFactor(rival.factor() * Math.exp(log));
    Peak peak =
        Peak.of(
            log -> logLikelihood(scaled.apply(log)), LEAST_LOG_FACTOR, 0, 5, LOG_FACTOR_TOLERANCE);
    return new Tried(scaled.apply(peak.at()), peak.value());
  }

  private double logLikelihood(Rival rival) {
    return records.stream()
        .mapToDouble(record -> rival.bestLogLikelihood(model.curve(), record))
        .sum();
  }
}
