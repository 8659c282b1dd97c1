package io.fitq.replay;

import io.fitq.crowd.Survey;
import io.fitq.crowd.Terms;
import io.fitq.step.Event;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each person's first answer on a trait in a log. A later one depends on what they saw before. */
public final class FirstAnswers {
  private record Answer(double difficulty, boolean yes) {}

  private final String trait;
  private final Map<String, Answer> byUser = new HashMap<>();
  private long later;
  private long foreign;

  public FirstAnswers(String trait) {
    this.trait = trait;
  }

  /** Takes the log's next event. Returns why a study cannot use it, or null. */
  public @Nullable String add(String userId, Event event) {
    if (event.type() == Event.Type.FORGET && event.erases(trait)) {
      byUser.remove(userId);
    } else if (event.answers() && !event.trait().equals(trait)) {
      foreign++;
    } else if (event.answers() && byUser.containsKey(userId)) {
      later++;
    } else if (event.answers()) {
      Double difficulty = event.difficulty();
      if (difficulty == null || (event.type() == Event.Type.RESPONSE && event.response() == null)) {
        return "rule crowd needs the difficulty that was shown, and a yes, a no or a skip";
      }
      byUser.put(userId, new Answer(difficulty, Boolean.TRUE.equals(event.response())));
    }
    return null;
  }

  /** Returns how many answers were left out because their person had answered before. */
  public long later() {
    return later;
  }

  /** Returns how many were left out because they are of other traits. */
  public long foreign() {
    return foreign;
  }

  public Survey survey(Terms terms) {
    Survey survey = new Survey(terms);
    byUser.values().forEach(answer -> survey.add(answer.difficulty, answer.yes));
    return survey;
  }
}
