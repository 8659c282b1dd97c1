package io.fitq.session;

import io.fitq.inference.AppendLog;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.model.Belief;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user's responses tell the items that are being learnt.
 *
 * <p>An item hears of a response at once, with the belief about the user from before it. For a new
 * user that belief is mostly the prior, which misleads the item if the users so far are not like
 * the prior. So a user's first responses get a <em>second look</em> once more is known.
 */
public final class Teaching {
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

  private Teaching() {}

  /** Returns the news of a response, for its item. */
  public static ItemNews answer(LiveItem item, Forecast before, boolean yes) {
    Belief user = before.belief();
    // As coarse as in a clue, so that a second look finds the response where it was counted.
    return item.answer(yes, new Belief(user.mean() + pull(before, user), (float) user.variance()));
  }

  /** Returns what to keep of a response for a second look, or null if it will need none. */
  public static @Nullable Clue clue(Forecast before, boolean yes, Profile after) {
    return after.responses() > NEW_USER_RESPONSES
        ? null
        : Clue.of(
            yes, before.belief(), Forecast.withoutDrift(after), pull(before, before.belief()));
  }

  /** Returns the second looks that are due, now that an item has been added to the used ones. */
  public static List<ItemNews> secondLooks(
      AppendLog<UsedItem> used, Forecast before, Profile after) {
    if (used.size() % BATCH != 0) {
      return List.of();
    }
    Belief now = Forecast.withoutDrift(after);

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
  private static float pull(Forecast forecast, Belief user) {
    Profile profile = forecast.profile();
    if (profile == null) {
      return 0;
    }
    double latestDrift = forecast.belief().variance() - Forecast.withoutDrift(profile).variance();
    double drifted = Math.max(0, latestDrift) * (double) profile.responses();
    double forgotten = drifted == 0 ? 0 : drifted / (drifted + user.variance());
    Belief prior = Forecast.prior(forecast.settings());
    double share = MOST_PULL * forgotten * Math.min(1, user.variance() / prior.variance());
    return (float) (share * (prior.mean() - user.mean()));
  }
}
