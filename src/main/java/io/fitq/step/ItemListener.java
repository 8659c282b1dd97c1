package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.News;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import io.fitq.session.Limits;
import io.fitq.session.Prior;
import io.fitq.session.Profile;
import io.fitq.user.UserModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user's responses to single items tell those that are being learnt.
 *
 * <p>An item hears of a response at once, with the belief about the user from before it. For a new
 * user that belief is mostly the prior, which misleads the item if the users so far are not like
 * the prior. So a user's first responses get a <em>second look</em> once more is known.
 */
public record ItemListener(LiveItems items) implements Lesson.Listener {
  /** Second looks are taken each time that a session has used this many more items. */
  public static final int BATCH = Limits.RECENT_ITEMS;

  /** After this many responses, the prior has little say in a profile. */
  private static final int NEW_USER_RESPONSES = 2 * BATCH;

  /** A second look is sent only if it has a variance this many times smaller. */
  private static final double LEAST_GAIN = 1.15;

  /**
   * The largest share of the way to the prior. Theory gives about a half, and this much keeps the
   * scale in simulations of still and moving users.
   */
  private static final double MOST_PULL = 0.7;

  /** Returns the listeners of these items, or none if a trait learns none. */
  public static List<Lesson.Listener> listeners(@Nullable LiveItems items) {
    return items == null
        ? List.of()
        : List.of(new VoteListener(items), new SkipListener(items), new ItemListener(items));
  }

  @Override
  public List<News> hear(Lesson lesson, AppendLog<UsedItem> used) {
    List<News> news = new ArrayList<>();
    Response response = lesson.response();
    String taught = taught(lesson);
    LiveItem item =
        taught == null
            ? null
            : items.find(taught, response.event().difficulty(), response.event().tags());
    if (item != null && !(item.isSettled() && hasStrayedTo(lesson, used))) {
      UserModel before = lesson.before().model();
      AppealNews appeal = AppealNews.of(items, item, before, response);
      news.add(item.answer(response.answer().yes(), told(before, appeal.value()), appeal.met()));
      news.addAll(appeal.forTags());
    }
    // A skipped item is used too, so it may be the one with which second looks fall due.
    if (used.size() > 0 && used.size() % BATCH == 0) {
      news.addAll(secondLooks(used, lesson.before().model(), lesson.after().model().lastBelief()));
    }
    return news;
  }

  @Override
  public @Nullable Clue clue(Lesson lesson) {
    UserModel before = lesson.before().model();
    UserModel after = lesson.after().model();
    Profile profile = after.profile();
    // A clue holds only θ, and not what tastes added to it.
    return taught(lesson) == null
            || AppealNews.concerns(before, lesson.response())
            || profile == null
            || profile.responses() > NEW_USER_RESPONSES
        ? null
        : Clue.of(
            lesson.response().answer().yes(),
            before.belief(),
            after.lastBelief(),
            pull(before, before.belief()));
  }

  /** As coarse as in a clue, so that a second look finds the response where it was counted. */
  private static Belief told(UserModel before, Belief value) {
    return new Belief(value.mean() + pull(before, before.belief()), (float) value.variance());
  }

  /** Returns the item that a response teaches, if any. A user teaches each item once. */
  private static @Nullable String taught(Lesson lesson) {
    return lesson.response().answer().isGiven()
            && !lesson.past().answeredBefore()
            && lesson.response().question().versus() == null
        ? lesson.response().question().itemId()
        : null;
  }

  /**
   * A user who is asked the same items again meets a new one only when their estimate strays, and
   * so mostly when it is wrong. Such responses would push items outwards, and stretch the scale.
   */
  private static boolean hasStrayedTo(Lesson lesson, AppendLog<UsedItem> used) {
    Response response = lesson.response();
    Profile profile = lesson.before().model().profile();
    // A new user's response must count, since it may get a second look.
    return profile != null
        && profile.responses() >= NEW_USER_RESPONSES
        && response.wasAsked()
        && !response.question().explores()
        && used.last(Limits.RECENT_ITEMS).stream()
            .anyMatch(item -> lesson.before().answers().times(item.id()) > 1);
  }

  private static List<ItemNews> secondLooks(
      AppendLog<UsedItem> used, UserModel before, Belief now) {
    List<ItemNews> looks = new ArrayList<>();
    for (UsedItem item : used.last(BATCH)) {
      Clue clue = item.clue();
      Belief others = clue == null ? null : clue.removedFrom(now);
      if (clue != null && others != null && clue.variance() > LEAST_GAIN * others.variance()) {
        Belief better = new Belief(others.mean() + pull(before, others), others.variance());
        looks.add(new ItemNews.SecondLook(item.id(), clue.yes(), clue.told(), better));
      }
    }
    return looks;
  }

  /**
   * Returns how far to move a mean towards the prior's before an item is told it. Drift makes a
   * profile forget the prior, so old profiles spread wider than the users do. Items fitted to them
   * would spread too, and the profiles after them, and so the scale would stretch without end.
   */
  private static float pull(UserModel forecast, Belief user) {
    Profile profile = forecast.profile();
    if (profile == null) {
      return 0;
    }
    double latestDrift = forecast.belief().variance() - forecast.lastBelief().variance();
    double drifted = Math.max(0, latestDrift) * (double) profile.responses();
    double forgotten = drifted == 0 ? 0 : drifted / (drifted + user.variance());
    Belief prior = new Prior(forecast.settings()).belief();
    double share = MOST_PULL * forgotten * Math.min(1, user.variance() / prior.variance());
    return (float) (share * (prior.mean() - user.mean()));
  }
}
