package io.fitq.step;

import io.fitq.inference.Promise;
import io.fitq.items.Choice;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Question;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Items as a user of this belief meets them.
 *
 * @param listed null if the catalog lists nothing
 * @param settings the session's
 */
record LearntSource(LiveItems items, @Nullable Choice listed, Belief user, Settings settings)
    implements ItemSource {
  @Override
  public Question named(String itemId, @Nullable Double difficulty, Description tags) {
    LiveItem found = items.find(itemId, difficulty, tags);
    // Votes from a time under rule track must have no say in a rule's evidence.
    LiveItem live = settings.isEndless() ? found : found.withVotes(null);
    boolean counts = countsOnlyKnown() ? live.isAnchor() : live.isSettled();
    return new Question(
        live.curveFor(user),
        live.id(),
        live.group(),
        !counts,
        null,
        live.loadings(),
        /* explores= */ false);
  }

  @Override
  public List<String> ids() {
    return items.listedIds();
  }

  @Override
  public Belief difficulty(String itemId) {
    return items.find(itemId).belief().ofDifficulty();
  }

  @Override
  public @Nullable Question choose(
      @Nullable List<String> candidates,
      Function<ItemPool, @Nullable CatalogItem> pick,
      long seed) {
    Choice choice = candidates == null ? listed : items.among(candidates);
    if (choice == null) {
      return null;
    }
    Question explored = explored(candidates, pick, seed);
    if (explored != null) {
      return explored;
    }
    CatalogItem picked = null;
    if (settings.promise().isGuarantee()) {
      picked = pick.apply(countsOnlyKnown() ? choice::bestKnown : choice::bestSettled);
    }
    // An item that is unsettled may count for the next user, so it is worth asking.
    if (picked == null && (candidates != null || !countsOnlyKnown())) {
      picked = pick.apply(choice);
    }
    return picked == null ? null : named(picked.id(), null, Description.NONE);
  }

  @Override
  public @Nullable Question explored(
      @Nullable List<String> candidates,
      Function<ItemPool, @Nullable CatalogItem> pick,
      long seed) {
    // Not the picker's own seed, or the two draws would go together.
    SplittableRandom lot = new SplittableRandom(~seed);
    if (lot.nextDouble() >= settings.get(Setting.EXPLORE)) {
      return null;
    }
    Choice choice = candidates == null ? listed : items.among(candidates);
    CatalogItem picked = choice == null ? null : pick.apply(leastKnown(choice, lot));
    return picked == null ? null : named(picked.id(), null, Description.NONE).exploring();
  }

  /** Where a catalog lists items, only those may be asked. */
  @Override
  public Stream<String> bestKnown() {
    return items.familiarity().bestKnown().stream()
        .filter(id -> listed == null || items.isListed(id));
  }

  @Override
  public double chanceKnown(String itemId, boolean offered) {
    return items.familiarity().chance(itemId, offered);
  }

  @Override
  public boolean hasTags() {
    return !items.shared().isEmpty();
  }

  @Override
  public boolean listsItems() {
    return listed != null;
  }

  /** The zero of learnt items moves with the users who come, and a cut must not move. */
  private boolean countsOnlyKnown() {
    return settings.promise() == Promise.CLASSIFICATION || ItemLearning.hasMoved(settings, items);
  }

  private static ItemPool leastKnown(Choice choice, SplittableRandom lot) {
    return (merit, count, group, allowed) -> {
      CatalogItem drawn =
          choice.leastKnown(item -> ItemPool.inGroup(item, group) && allowed.test(item), lot);
      return drawn == null ? List.of() : List.of(drawn);
    };
  }
}
