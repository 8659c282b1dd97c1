package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Range;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/** Simulated crowds, each as the share that says yes to a difficulty. A skip is a no. */
public final class Crowds {
  /** The logits from nine in ten to one in ten. */
  private static final double NINE_TO_ONE = 2 * Math.log(9);

  private Crowds() {}

  /** Returns the trait's slope. If that is unset, nine in ten turn into one over half the range. */
  public static double slope(Settings trait) {
    double guess = NINE_TO_ONE / (trait.get(Setting.RANGE).width() / 2);
    return trait.isSet(Setting.SLOPE) ? trait.get(Setting.SLOPE) : Math.min(Item.MAX_SLOPE, guess);
  }

  /** Returns the mean curve of some people. */
  public static DoubleUnaryOperator of(Settings trait, Behaviour behaviour, List<Person> people) {
    if (behaviour.drift() != 0 || behaviour.repeatsAnswers()) {
      throw new InvalidSettingException(
          "--drift and --repeat-answers need a second question, which rule crowd never asks");
    }
    Map<Double, Double> known = new ConcurrentHashMap<>();
    return difficulty ->
        known.computeIfAbsent(
            difficulty,
            shown ->
                people.stream()
                    .mapToDouble(person -> chanceOfYes(trait, behaviour, person, shown))
                    .average()
                    .orElseThrow());
  }

  /**
   * Returns a skewed crowd. A fifth never say yes, and half do a third of the way into the range.
   */
  public static DoubleUnaryOperator skewed(Settings trait) {
    Range range = trait.get(Setting.RANGE);
    return difficulty -> {
      double along = (difficulty - range.lowest()) / range.width();
      return 0.8 / (1 + Math.pow((trait.terms().rising() ? 1 - along : along) / 0.4, 2.8));
    };
  }

  private static double chanceOfYes(
      Settings trait, Behaviour behaviour, Person person, double difficulty) {
    Item item = Behaviour.plainItem(trait, person.slope(), difficulty);
    boolean isHard = Behaviour.ease(trait, item, person.threshold()) < 0;
    return behaviour.chanceOfYes(trait, item, person.threshold())
        * (1 - behaviour.skipSuccesses())
        * (isHard ? 1 - behaviour.skipHard() : 1);
  }
}
