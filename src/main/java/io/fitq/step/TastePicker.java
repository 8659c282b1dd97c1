package io.fitq.step;

import io.fitq.items.Familiarity;
import io.fitq.model.Description;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.AnswerLog;
import io.fitq.user.Question;
import io.fitq.user.TasteModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks an item by the user's tastes: the one that says most about them, times the chance that they
 * know it, or the one that best meets {@code yesRate}. No index orders items by that, so it weighs
 * the candidates, or else a few of the best for θ alone and of the best known.
 *
 * @param candidates null if the event gives none
 */
record TastePicker(
    ItemSource source,
    SessionHeader header,
    TasteModel user,
    AnswerLog answers,
    @Nullable List<String> candidates) {
  /** How many items of each kind are weighed outside a quiz, whose few questions deserve more. */
  private static final int FEW = 16;

  private record Weighed(CatalogItem item, double worth) {}

  /** Returns the picker of a session, or null if the choice by θ alone serves it. */
  static @Nullable TastePicker of(ItemSource items, Picker.Occasion now) {
    Settings settings = now.header().settings();
    if (!settings.hasTastes() || !(now.profiling().model() instanceof TasteModel user)) {
      return null;
    }
    List<String> candidates = now.event().candidates();
    boolean isQuiz = now.header().overrides().budget() != null;
    boolean matters =
        isQuiz || now.awaited() || candidates != null || settings.isSet(Setting.YES_RATE);
    // Only this picker can ask items that no catalog lists.
    boolean asksUnlisted = isQuiz && candidates == null && !items.listsItems();
    return asksUnlisted || (matters && (user.hasTastes() || items.hasTags()))
        ? new TastePicker(items, now.header(), user, now.profiling().answers(), candidates)
        : null;
  }

  /** Takes an {@code ItemPicker} that knows the session. Returns null if no item is left. */
  @Nullable Question choose(Function<ItemPool, @Nullable CatalogItem> pick, long seed) {
    Question explored = source.explored(candidates, pick, seed);
    // A quiz is too short to spend a question on an item that the user will not know.
    if (explored != null
        && (!isQuiz() || new SplittableRandom(seed + 1).nextDouble() < known(explored.itemId()))) {
      return explored;
    }
    CatalogItem picked = pick.apply(this::best);
    return picked == null ? null : source.named(picked.id(), null, Description.NONE);
  }

  private List<CatalogItem> best(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    List<Weighed> weighed = new ArrayList<>();
    for (String id : contenders(merit, count, group, allowed)) {
      Question question = source.named(id, null, Description.NONE);
      CatalogItem item =
          question == null ? null : new CatalogItem(id, question.item(), question.group());
      if (question != null && item != null && ItemPool.inGroup(item, group) && allowed.test(item)) {
        weighed.add(new Weighed(item, worth(question)));
      }
    }
    weighed.sort(Comparator.comparingDouble(each -> -each.worth()));
    List<CatalogItem> unanswered = first(count, weighed, id -> !answers.has(id));
    return unanswered.isEmpty() ? first(count, weighed, id -> true) : unanswered;
  }

  private Set<String> contenders(
      SelectionCriterion merit, int count, @Nullable String group, Predicate<CatalogItem> allowed) {
    if (candidates != null) {
      return new LinkedHashSet<>(candidates);
    }
    int width =
        Math.min(Limits.SHORTLIST_ITEMS, count - 1 + (isQuiz() ? Familiarity.BEST_KNOWN : FEW));
    Set<String> ids = new LinkedHashSet<>();
    ItemPool listed = source.listed();
    if (listed != null) {
      List<CatalogItem> fresh =
          listed.best(merit, width, group, allowed.and(item -> !answers.has(item.id())));
      (fresh.isEmpty() ? listed.best(merit, width, group, allowed) : fresh)
          .forEach(item -> ids.add(item.id()));
    }
    source.bestKnown().filter(id -> !answers.has(id)).limit(width).forEach(ids::add);
    return ids;
  }

  private double worth(Question question) {
    return header.settings().isSet(Setting.YES_RATE)
        ? -Math.abs(user.chance(question) - header.settings().get(Setting.YES_RATE))
        : user.information(question) * known(question.itemId());
  }

  private double known(@Nullable String itemId) {
    return itemId == null ? 1 : source.chanceKnown(itemId, candidates != null);
  }

  private boolean isQuiz() {
    return header.overrides().budget() != null;
  }

  private static List<CatalogItem> first(
      int count, List<Weighed> sorted, Predicate<String> wanted) {
    return sorted.stream()
        .map(Weighed::item)
        .filter(item -> wanted.test(item.id()))
        .limit(count)
        .toList();
  }
}
