package io.fitq.session;

import io.fitq.selection.Range;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Refuses settings of which one would silently defeat another. */
final class Compatibility {
  private static final List<Setting<?>> FOR_PLAIN_DIFFICULTIES =
      List.of(Setting.DIRECTION, Setting.FLOOR, Setting.CEILING, Setting.SPACING);

  static final List<Setting<Boolean>> IMPLIED_BY_LEARNING =
      List.of(Setting.CATALOG, Setting.PROFILE);

  private Compatibility() {}

  static void check(Settings trait) {
    if (trait.tastes() > 0 && !(trait.hasTastes() && trait.learnsItems())) {
      throw new InvalidSettingException(
          "tastes needs rule track and learnItems, since tastes are learnt with the items and are"
              + " too approximate for a certificate; leave both unset");
    }
    if (trait.learnsItems()) {
      checkLearning(trait);
    }
    if (trait.get(Setting.CATALOG)) {
      checkCatalog(trait);
    }
    if (trait.isSet(Setting.YES_RATE)) {
      checkYesRate(trait);
    }
    if (trait.isSet(Setting.RATINGS) || trait.isSet(Setting.YES_FROM)) {
      checkRatings(trait);
    }
    if (trait.asksPairs()) {
      checkPairs(trait);
    }
    if (trait.isEndless() && trait.get(Setting.ON_OUT_OF_RANGE) == OnOutOfRange.STOP) {
      throw new InvalidSettingException(
          "onOutOfRange cannot be stop under rule " + rule(trait) + ", which has no interval");
    }
  }

  /** Returns why the default rule of plain difficulties cannot serve a trait, or null. */
  static @Nullable String obstacleToDefaultRule(Settings trait) {
    try {
      trait.get(Setting.RULE).strategy(trait);
      if (trait.isSet(Setting.YES_RATE)) {
        throw mustDraw(trait, "yesRate");
      }
      return null;
    } catch (InvalidSettingException e) {
      return e.getMessage()
          + ". That rule is the default; change the setting, or name another rule: track for"
          + " profiles, or confidence if all your users have the trait's slope";
    }
  }

  static InvalidSettingException mustDraw(Settings trait, String instead) {
    return new InvalidSettingException(
        "rule %s cannot use %s: it must draw its own questions, or its certificate would not hold"
            .formatted(rule(trait), instead));
  }

  static int affordableBudget(Settings trait) {
    int budget = trait.get(Setting.BUDGET);
    if (budget > trait.get(Setting.MAX_QUESTIONS)) {
      throw new InvalidSettingException(
          "budget is " + budget + ", beyond maxQuestions of " + trait.get(Setting.MAX_QUESTIONS));
    }
    return budget;
  }

  private static void checkLearning(Settings trait) {
    if (trait.drawsItsQuestions()) {
      throw mustDraw(trait, "learnItems");
    }
    for (Setting<Boolean> implied : IMPLIED_BY_LEARNING) {
      if (!trait.get(implied)) {
        throw new InvalidSettingException(
            implied.key() + " is false, but learnItems needs it; leave it unset");
      }
    }
  }

  private static void checkCatalog(Settings trait) {
    if (trait.drawsItsQuestions()) {
      throw mustDraw(trait, "a catalog");
    }
    for (Setting<?> setting : FOR_PLAIN_DIFFICULTIES) {
      if (trait.isSet(setting) && !trait.get(setting).equals(setting.defaultValue())) {
        throw new InvalidSettingException(
            setting.key() + " is for plain difficulties; a catalog's items have their own curves");
      }
    }
  }

  private static void checkYesRate(Settings trait) {
    if (trait.drawsItsQuestions()) {
      throw mustDraw(trait, "yesRate");
    }
    double rate = trait.get(Setting.YES_RATE);
    if (rate <= trait.get(Setting.FLOOR) || rate >= trait.get(Setting.CEILING)) {
      throw new InvalidSettingException(
          "yesRate must lie between floor and ceiling, but is " + rate);
    }
  }

  private static void checkRatings(Settings trait) {
    if (!trait.isSet(Setting.RATINGS) || !trait.isSet(Setting.YES_FROM)) {
      throw new InvalidSettingException(
          "ratings and yesFrom need each other, as in ratings 1,5 with yesFrom 4");
    }
    Range scale = trait.get(Setting.RATINGS);
    double yesFrom = trait.get(Setting.YES_FROM);
    if (yesFrom <= scale.lowest() || yesFrom > scale.highest()) {
      throw new InvalidSettingException(
          "yesFrom must lie above the lowest of ratings, and not above the highest, but is "
              + ValueType.printNumber(yesFrom));
    }
  }

  private static void checkPairs(Settings trait) {
    if (trait.get(Setting.RULE) != Rule.TRACK || !trait.get(Setting.CATALOG)) {
      throw new InvalidSettingException("ask pairs needs rule track, and learnItems or a catalog");
    }
    if (!trait.hasLogisticModel()) {
      throw new InvalidSettingException("ask pairs needs model logistic");
    }
    for (Setting<?> setting : List.of(Setting.RATINGS, Setting.YES_RATE, Setting.CONTENT_SHARES)) {
      if (!Objects.equals(trait.find(setting).orElse(null), setting.defaultValue())) {
        throw new InvalidSettingException(setting.key() + " is for single items, but ask is pairs");
      }
    }
    if (trait.get(Setting.ON_SKIP) == OnSkip.WRONG) {
      throw new InvalidSettingException(
          "onSkip cannot be wrong where ask is pairs: a skip would be a vote for the second item");
    }
  }

  private static String rule(Settings trait) {
    return ValueType.lowerCase(trait.get(Setting.RULE));
  }
}
