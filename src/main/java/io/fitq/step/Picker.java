package io.fitq.step;

import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a session picks the items of its next query: by the user's value, by their tastes, or in
 * pairs.
 */
interface Picker {
  /**
   * What a pick goes by.
   *
   * @param seed decides its lots
   * @param awaited whether the user answers the queries. A history does not, and needs no good ones
   */
  record Occasion(
      SessionHeader header,
      Event event,
      Tally tally,
      Profiling profiling,
      long seed,
      boolean awaited) {
    Set<String> excluded() {
      List<String> ids = event.exclude();
      return ids == null ? Set.of() : Set.copyOf(ids);
    }
  }

  /** Returns the question, or null if there is no item to ask. */
  @Nullable Question pick();

  static Picker of(QuestionSource source, Occasion now) {
    if (!(source instanceof ItemSource items)) {
      return () -> null;
    }
    if (now.header().settings().asksPairs()) {
      return new PairPicker(items, now);
    }
    List<String> candidates = now.event().candidates();
    TastePicker byTastes = TastePicker.of(items, now);
    if (byTastes != null) {
      return single(now, pick -> byTastes.choose(pick, now.seed()));
    }
    return items.listsItems() || candidates != null
        ? single(now, pick -> items.choose(candidates, pick, now.seed()))
        : () -> null;
  }

  /** Takes what chooses the pools, given what picks from one under the session's constraints. */
  private static Picker single(
      Occasion now,
      Function<Function<ItemPool, @Nullable CatalogItem>, @Nullable Question> choose) {
    Settings settings = now.header().settings();
    ItemPicker picker =
        new ItemPicker(
            settings.get(Setting.ALLOW_REPEATS),
            settings.get(Setting.CHOOSE_AMONG),
            settings.get(Setting.CONTENT_SHARES));
    SelectionCriterion merit = now.tally().merit(now.header(), now.profiling());
    Set<String> excluded = now.excluded();
    return () ->
        now.tally()
            .pick(
                used -> choose.apply(pool -> picker.pick(pool, merit, used, excluded, now.seed())),
                now.event().candidates() != null);
  }
}
