package io.fitq.step;

import io.fitq.items.Appeal;
import io.fitq.items.Encounter;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Innovation;
import io.fitq.model.News;
import io.fitq.user.Answer;
import io.fitq.user.Reading;
import io.fitq.user.UserModel;
import java.util.List;

/**
 * What a response tells besides its yes or no.
 *
 * @param value the belief, before the response, about the user's value for the item
 * @param met what it tells the item's appeal
 */
record AppealNews(Belief value, Encounter met, List<? extends News> forTags) {
  /** An item with more responses is placed well enough by their yeses and noes. */
  private static final int MOST_RATINGS = 32;

  /** Says whether a response holds more than θ and a yes or no. */
  static boolean concerns(UserModel user, Response response) {
    return user.learnsTastes()
        && (!response.question().loadings().isEmpty()
            || response.answer() instanceof Answer.Rating);
  }

  static AppealNews of(LiveItems items, LiveItem item, UserModel before, Response response) {
    if (!concerns(before, response)) {
      boolean counts = response.wasAsked() && before.learnsTastes();
      return new AppealNews(before.belief(), counts ? Encounter.ASKED : Encounter.NONE, List.of());
    }
    Reading reading = before.read(response.question(), response.answer());
    return new AppealNews(
        reading.value(),
        encounter(
            item, response.wasAsked(), response.event().tags(), reading, item.belief().slope()),
        items.tagNews(items.tagCoefficients(item), reading.graded()));
  }

  /**
   * Takes the slope that turns logits into the user's value, which is negative for a pair's second
   * item.
   */
  static Encounter encounter(
      LiveItem item, boolean asked, Description given, Reading reading, double slope) {
    Beliefs vector = item.vector();
    float[] tastes = new float[Math.min(vector.size(), reading.tastes().size())];
    double seen = 0;
    for (int i = 0; i < tastes.length; i++) {
      tastes[i] = (float) (reading.tastes().mean(i) / slope);
      seen += tastes[i] * vector.mean(i);
    }
    double curvature = Math.max(0, reading.graded().curvature());
    List<String> tags = given.tags();
    boolean listed = item.row() != null && !item.row().description().isEmpty();
    return new Encounter(
        asked,
        listed || tags.equals(item.appeal().tags()) ? List.of() : tags,
        item.appeal().vector().size() == 0 ? item.listedVector() : Beliefs.NONE,
        new Beliefs(tastes, new float[tastes.length]),
        new Innovation(reading.graded().gradient() + curvature * seen, curvature),
        item.answers() < MOST_RATINGS
            ? Appeal.Surplus.of(reading.graded(), reading.plain(), item.belief().difficulty())
            : Appeal.Surplus.NONE);
  }
}
