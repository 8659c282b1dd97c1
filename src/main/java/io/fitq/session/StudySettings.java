package io.fitq.session;

import io.fitq.crowd.Goal;
import io.fitq.crowd.Terms;
import io.fitq.model.Item;
import io.fitq.selection.Range;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings of rule crowd.
 *
 * @param earlier the settings for studies that began under other terms, each made once
 */
record StudySettings(Terms terms, Map<Terms, Settings> earlier) {
  private static final List<Setting<?>> OWN =
      List.of(Setting.GOAL, Setting.SHARE, Setting.COST, Setting.TOLERANCE);

  /** A study would do none of what these ask for. */
  private static final List<Setting<?>> FOREIGN =
      List.of(
          Setting.PROFILE,
          Setting.FLOOR,
          Setting.CEILING,
          Setting.AFTER_END,
          Setting.RATINGS,
          Setting.BUDGET);

  /** Returns the defaults that differ under the rule. */
  static Map<Setting<?>, Object> defaults(Settings trait) {
    double fifth =
        BigDecimal.valueOf(trait.get(Setting.EPSILON))
            .multiply(new BigDecimal("0.2"))
            .doubleValue();
    double cost = trait.find(Setting.COST).orElse(0.0);
    double reach = 8 * trait.get(Setting.EPSILON);
    return Map.of(
        // As −4 to 4 is for the default ε.
        Setting.RANGE,
        new Range(
            Math.max(-Item.MAX_MAGNITUDE, cost - reach),
            Math.min(Item.MAX_MAGNITUDE, cost + reach)),
        Setting.GOAL,
        Goal.THRESHOLD,
        Setting.SHARE,
        0.5,
        Setting.COST,
        0.0,
        Setting.TOLERANCE,
        0.1,
        Setting.SPACING,
        Math.max(Setting.LEAST_MARGIN, fifth),
        Setting.MAX_QUESTIONS,
        100_000,
        Setting.IDLE_TIMEOUT,
        Duration.ofMinutes(10),
        // The result is what keeps a person from being asked twice.
        Setting.RESULT_RETENTION,
        Duration.ofDays(365));
  }

  /** Returns null under any other rule. Throws {@link InvalidSettingException}. */
  static @Nullable StudySettings of(Settings trait) {
    if (!trait.isStudy()) {
      for (Setting<?> setting : OWN) {
        refuseIf(trait.isSet(setting), setting, "needs rule crowd");
      }
      return null;
    }
    for (Setting<?> setting : FOREIGN) {
      refuseIf(
          differs(trait, setting, setting.defaultValue()), setting, "has no use in rule crowd");
    }
    Map<Setting<?>, Object> defaults = defaults(trait);
    boolean revenue = trait.get(Setting.GOAL) == Goal.REVENUE;
    List<Setting<?>> unused =
        revenue ? List.of(Setting.SHARE) : List.of(Setting.COST, Setting.TOLERANCE);
    for (Setting<?> setting : unused) {
      refuseIf(
          differs(trait, setting, defaults.get(setting)),
          setting,
          revenue ? "needs goal threshold" : "needs goal revenue");
    }
    try {
      return new StudySettings(terms(trait), new ConcurrentHashMap<>());
    } catch (IllegalArgumentException e) {
      throw new InvalidSettingException(String.valueOf(e.getMessage()));
    }
  }

  Settings within(Settings today, Terms began) {
    return began.equals(terms) ? today : earlier.computeIfAbsent(began, key -> under(today, key));
  }

  private static Terms terms(Settings trait) {
    return new Terms(
        trait.plain().levels(),
        trait.get(Setting.DIRECTION) == Direction.RISING,
        trait.get(Setting.GOAL),
        trait.get(Setting.SHARE),
        trait.get(Setting.EPSILON),
        trait.get(Setting.DELTA),
        trait.get(Setting.COST),
        trait.get(Setting.TOLERANCE),
        trait.get(Setting.MAX_QUESTIONS),
        trait.get(Setting.IDLE_TIMEOUT).toMillis());
  }

  private static Settings under(Settings today, Terms terms) {
    return today.toBuilder()
        .set(Setting.RANGE, terms.levels().range())
        .set(Setting.SPACING, terms.levels().spacing())
        .set(Setting.DIRECTION, terms.rising() ? Direction.RISING : Direction.FALLING)
        .set(Setting.GOAL, terms.goal())
        .set(Setting.SHARE, terms.share())
        .set(Setting.EPSILON, terms.epsilon())
        .set(Setting.DELTA, terms.delta())
        .set(Setting.COST, terms.cost())
        .set(Setting.TOLERANCE, terms.tolerance())
        .set(Setting.MAX_QUESTIONS, terms.maxPeople())
        .set(Setting.IDLE_TIMEOUT, Duration.ofMillis(terms.idleTimeout()))
        .build();
  }

  private static boolean differs(Settings trait, Setting<?> setting, @Nullable Object usual) {
    return trait.isSet(setting) && !trait.get(setting).equals(usual);
  }

  private static void refuseIf(boolean fault, Setting<?> setting, String reason) {
    if (fault) {
      throw new InvalidSettingException(setting.key() + " " + reason + "; leave it out");
    }
  }
}
