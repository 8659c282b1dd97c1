package io.fitq.step;

import io.fitq.items.Appeal;
import io.fitq.items.Encounter;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Innovation;
import io.fitq.model.News;
import io.fitq.model.Weights;
import io.fitq.user.Answer;
import io.fitq.user.Reading;
import io.fitq.user.UserModel;
import java.util.ArrayList;
import java.util.List;

/** What a user with tastes tells an item besides the yes or no. */
final class AppealNews {
  /** An item with more responses is placed well enough by their yeses and noes. */
  private static final int MOST_RATINGS = 32;

  private AppealNews() {}

  static boolean concerns(UserModel user, Response response) {
    return user.settings().hasTastes()
        && (!response.question().loadings().isEmpty()
            || response.answer() instanceof Answer.Rating);
  }

  static Encounter of(LiveItem item, Response response, Reading reading) {
    return encounter(
        item, response.wasAsked(), response.event().tags(), reading, item.belief().slope());
  }

  /** Returns what a vote tells the appeal of its two items, and their tags. */
  static List<News> ofVote(LiveItems items, Lesson lesson, LiveItem first, LiveItem second) {
    if (first.loadings().isEmpty() && second.loadings().isEmpty()) {
      return List.of();
    }
    Response vote = lesson.response();
    Reading reading = lesson.before().model().read(vote.question(), vote.answer());
    double slope = items.rules().slope();
    List<News> news = new ArrayList<>();
    news.add(
        new ItemNews.Met(
            first.id(), encounter(first, vote.wasAsked(), vote.event().tags(), reading, slope)));
    news.add(
        new ItemNews.Met(
            second.id(), encounter(second, vote.wasAsked(), Description.NONE, reading, -slope)));
    Weights apart = items.tagCoefficients(first).plus(-1, items.tagCoefficients(second));
    news.addAll(items.tagNews(apart, reading.graded()));
    return news;
  }

  /**
   * Takes the slope that turns logits into the user's value, which is negative for a pair's second
   * item.
   */
  private static Encounter encounter(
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

  /** An item that users skip is one that they do not know, and so is not worth asking. */
  static List<News> ofSkip(LiveItems items, Lesson lesson) {
    Response response = lesson.response();
    String itemId = response.question().itemId();
    if (itemId == null
        || response.answer().isGiven()
        || !response.wasAsked()
        || response.question().versus() != null
        || !lesson.before().model().settings().hasTastes()) {
      return List.of();
    }
    LiveItem item = items.find(itemId);
    return item.row() == null && item.learnt() == null ? List.of() : List.of(item.skip());
  }
}
