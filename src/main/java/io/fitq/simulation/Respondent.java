package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.selection.Range;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Draws one simulated user's replies, as their {@link Behaviour} says. */
final class Respondent {
  enum Reply {
    YES,
    NO,
    SKIP
  }

  /** Simulated users give five marks, whose cut points lie this far apart in log-odds. */
  private static final double BETWEEN_MARKS = 1.2;

  private static final int STEPS_OF_A_SCALE = 4;

  private final Settings settings;
  private final Behaviour behaviour;
  private final RandomGenerator random;

  /** How surely each first answer was a yes, by item id or by plain difficulty. */
  private final Map<Object, Double> firstAnswers = new HashMap<>();

  Respondent(Settings settings, Behaviour behaviour, RandomGenerator random) {
    this.settings = settings;
    this.behaviour = behaviour;
    this.random = random;
  }

  /** Takes the item's true curve, and no id for a plain difficulty. */
  Reply reply(@Nullable String itemId, Item item, double theta) {
    return reply(answer(itemId, item, theta) > 0, item, theta);
  }

  /**
   * Returns the reply as an event for the pending query, with a rating if the trait takes those.
   */
  Event event(String itemId, Item item, double theta) {
    double liking = answer(itemId, item, theta);
    if (reply(liking > 0, item, theta) == Reply.SKIP) {
      return Event.of(Event.Type.SKIP, Event.DEFAULT_TRAIT);
    }
    Double rating = settings.find(Setting.RATINGS).map(scale -> mark(scale, liking)).orElse(null);
    return Event.response(
        Event.DEFAULT_TRAIT, new Event.Said(liking > 0, rating, false), Event.Shown.PENDING);
  }

  private double mark(Range scale, double liking) {
    double steps = Math.ceil(liking / BETWEEN_MARKS) - 1;
    return scale.clamp(settings.get(Setting.YES_FROM) + steps * scale.width() / STEPS_OF_A_SCALE);
  }

  private Reply reply(boolean yes, Item item, double theta) {
    if (happens(yes ? behaviour.skipSuccesses() : behaviour.skipFailures())
        || (Behaviour.ease(settings, item, theta) < 0 && happens(behaviour.skipHard()))) {
      return Reply.SKIP;
    }
    return yes ? Reply.YES : Reply.NO;
  }

  /** Returns the log-odds of a yes plus logistic noise, which is above 0 for a yes. */
  private double answer(@Nullable String itemId, Item item, double theta) {
    double draw = Math.max(Double.MIN_NORMAL, random.nextDouble());
    double chance = behaviour.chanceOfYes(settings, item, theta);
    double fresh = Math.log(chance * (1 - draw) / (draw * (1 - chance)));
    if (!behaviour.repeatsAnswers()) {
      return fresh;
    }
    Object question = itemId == null ? (Object) item.difficulty() : itemId;
    return firstAnswers.computeIfAbsent(question, unseen -> fresh);
  }

  /** Draws only if it may happen, so that an unused option leaves a seed's results alone. */
  private boolean happens(double chance) {
    return chance > 0 && random.nextDouble() < chance;
  }
}
