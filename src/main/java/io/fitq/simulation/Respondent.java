package io.fitq.simulation;

import io.fitq.model.Item;
import io.fitq.session.Settings;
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

  private final Settings settings;
  private final Behaviour behaviour;
  private final RandomGenerator random;

  /** By item id, or by plain difficulty. */
  private final Map<Object, Boolean> firstAnswers = new HashMap<>();

  Respondent(Settings settings, Behaviour behaviour, RandomGenerator random) {
    this.settings = settings;
    this.behaviour = behaviour;
    this.random = random;
  }

  /** Takes the item's true curve, and no id for a plain difficulty. */
  Reply reply(@Nullable String itemId, Item item, double theta) {
    boolean yes = answer(itemId, item, theta);
    if (happens(yes ? behaviour.skipSuccesses() : behaviour.skipFailures())
        || (Behaviour.ease(settings, item, theta) < 0 && happens(behaviour.skipHard()))) {
      return Reply.SKIP;
    }
    return yes ? Reply.YES : Reply.NO;
  }

  private boolean answer(@Nullable String itemId, Item item, double theta) {
    boolean fresh = random.nextDouble() < behaviour.chanceOfYes(settings, item, theta);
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
