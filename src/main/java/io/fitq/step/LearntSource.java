package io.fitq.step;

import io.fitq.items.Choice;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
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
 * @param explore the share of queries that go to the least known items
 */
record LearntSource(
    LiveItems items, @Nullable Choice listed, Belief user, ItemStandard standard, double explore)
    implements ItemSource {
  @Override
  public Question named(String itemId, @Nullable Double difficulty, Description tags) {
    LiveItem live = standard.view(items.find(itemId, difficulty, tags));
    return new Question(
        live.curveFor(user),
        live.id(),
        live.group(),
        !standard.isMetBy(live),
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
    for (ItemPool pool : standard.pools(choice, candidates != null)) {
      CatalogItem picked = pick.apply(pool);
      if (picked != null) {
        return named(picked.id(), null, Description.NONE);
      }
    }
    return null;
  }

  @Override
  public @Nullable Question explored(
      @Nullable List<String> candidates,
      Function<ItemPool, @Nullable CatalogItem> pick,
      long seed) {
    // Not the picker's own seed, or the two draws would go together.
    SplittableRandom lot = new SplittableRandom(~seed);
    if (lot.nextDouble() >= explore) {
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

  private static ItemPool leastKnown(Choice choice, SplittableRandom lot) {
    return (merit, count, group, allowed) -> {
      CatalogItem drawn =
          choice.leastKnown(item -> ItemPool.inGroup(item, group) && allowed.test(item), lot);
      return drawn == null ? List.of() : List.of(drawn);
    };
  }
}
