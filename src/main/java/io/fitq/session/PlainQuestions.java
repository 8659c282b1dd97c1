package io.fitq.session;

import io.fitq.model.Item;
import io.fitq.model.ResponseModel;
import io.fitq.selection.Levels;

/**
 * A trait's plain difficulties as the learner sees them. The learner knows only curves on which a
 * yes gets rarer with the difficulty, so under {@code direction: rising} it counts each no as a yes
 * and the other way round. Difficulties and estimates stay in the user's units.
 *
 * @param model the curve of the response that the learner counts as a yes
 * @param shape the item at difficulty 0 on that curve
 */
public record PlainQuestions(ResponseModel model, Item shape, Levels levels, boolean swapsAnswers) {

  static PlainQuestions of(Settings trait) {
    double floor = trait.get(Setting.FLOOR);
    double ceiling = trait.get(Setting.CEILING);
    if (!(ceiling - floor >= 1e-6)) {
      throw new InvalidSettingException(
          "floor must be below ceiling, but they are " + floor + " and " + ceiling);
    }
    Levels levels = new Levels(trait.get(Setting.RANGE), trait.find(Setting.SPACING).orElse(0.0));
    if (levels.isSpaced() && levels.last() < 1) {
      throw new InvalidSettingException(
          "spacing is " + levels.spacing() + ", which is more than the width of range");
    }
    ResponseModel model = trait.get(Setting.MODEL);
    double slope = trait.get(Setting.SLOPE);
    return trait.get(Setting.DIRECTION) == Direction.RISING
        ? new PlainQuestions(
            model.reflected(),
            new Item(slope, 0, 1 - ceiling, 1 - floor),
            levels,
            /* swapsAnswers= */ true)
        : new PlainQuestions(
            model, new Item(slope, 0, floor, ceiling), levels, /* swapsAnswers= */ false);
  }

  public Item item(double difficulty) {
    return new Item(shape.slope(), difficulty, shape.floor(), shape.ceiling());
  }

  /** Turns a user's answer into the learner's, or back. */
  public boolean counted(boolean yes) {
    return yes != swapsAnswers;
  }

  /** Turns the chance of a user's yes into that of the learner's, or back. */
  public double countedChance(double chance) {
    return swapsAnswers ? 1 - chance : chance;
  }

  /** Returns θ − difficulty for the question that says most. */
  public double bestDistance() {
    return model.bestOffset(shape) / shape.slope();
  }

  /** Returns the Fisher information of that question. */
  public double information() {
    return model.information(shape, bestDistance());
  }
}
