package io.fitq.step;

import io.fitq.items.LiveItems;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import org.jspecify.annotations.Nullable;

/** Where a session's questions come from: plain difficulties, known items, or learnt ones. */
sealed interface QuestionSource permits PlainSource, ItemSource {
  /** Throws {@link Refused} if the session's items are not to be had. */
  static QuestionSource of(SessionHeader header, StepContext around, Profiling profiling) {
    Settings settings = header.settings();
    LiveItems items = around.items();
    if (settings.learnsItems()) {
      if (items == null) {
        // The catalog alone would pass rough starting beliefs off as known items.
        throw notReady(
            "the session began under learnItems, which is now off; send CLOSE, and then START");
      }
      if (ItemLearning.cutsWithoutScale(settings, items)) {
        throw notReady(ItemLearning.CUT_WITHOUT_SCALE);
      }
      return new LearntSource(
          items,
          items.listing(),
          profiling.model().belief(),
          ItemStandard.of(settings, items),
          settings.get(Setting.EXPLORE));
    }
    if (!settings.get(Setting.CATALOG)) {
      return new PlainSource();
    }
    if (around.catalog() == null) {
      throw notReady(
          "trait '" + header.trait() + "' has no whole catalog yet; run fitq bank import");
    }
    return new CatalogSource(around.catalog());
  }

  /** Works out what the user saw and said. Throws {@link Refused} if that cannot be known. */
  Response response(SessionHeader header, Event event, @Nullable Question pending);

  /** Says whether it offers items of its own, so that a session can run out of them. */
  boolean listsItems();

  private static Refused notReady(String message) {
    return new Refused(Reason.CATALOG_NOT_READY, message);
  }
}
