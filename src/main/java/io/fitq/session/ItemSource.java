package io.fitq.session;

import io.fitq.inference.Promise;
import io.fitq.items.Choice;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a session's items come from: a catalog of known items, or items that are being learnt. */
sealed interface ItemSource {
  /** Returns the item that an event names, or null if it cannot be counted. */
  @Nullable Question named(String itemId, @Nullable Double difficulty);

  /**
   * Returns the item to ask, or null if none is left.
   *
   * @param pick is an {@link ItemPicker} that knows the session
   */
  @Nullable Question choose(
      @Nullable List<String> candidates, Function<ItemPool, @Nullable CatalogItem> pick, long seed);

  /** Says whether it offers items of its own, so that a session can run out of them. */
  boolean listsItems();

  record Known(Catalog catalog) implements ItemSource {
    @Override
    public @Nullable Question named(String itemId, @Nullable Double difficulty) {
      return Question.of(catalog.get(itemId));
    }

    @Override
    public @Nullable Question choose(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      ItemPool pool =
          candidates == null
              ? ItemPool.of(catalog)
              : ItemPool.of(
                  candidates.stream()
                      .distinct()
                      .map(catalog::get)
                      .filter(Objects::nonNull)
                      .toList());
      return Question.of(pick.apply(pool));
    }

    @Override
    public boolean listsItems() {
      return true;
    }
  }

  /**
   * Items as a user of this belief meets them.
   *
   * @param listed null if the catalog lists nothing
   * @param settings the session's
   */
  record Learnt(LiveItems items, @Nullable Choice listed, Belief user, Settings settings)
      implements ItemSource {
    @Override
    public Question named(String itemId, @Nullable Double difficulty) {
      LiveItem live = items.find(itemId, difficulty);
      boolean counts = countsOnlyKnown() ? live.isAnchor() : live.isSettled();
      return new Question(live.curveFor(user), live.id(), live.group(), !counts);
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
      // Not the picker's own seed, or the two draws would go together.
      SplittableRandom lot = new SplittableRandom(~seed);
      CatalogItem picked = null;
      if (lot.nextDouble() < settings.get(Setting.EXPLORE)) {
        picked = pick.apply(leastKnown(choice, lot));
      }
      if (picked == null && settings.promise().isGuarantee()) {
        picked = pick.apply(countsOnlyKnown() ? choice::bestKnown : choice::bestSettled);
      }
      // An item that is unsettled may count for the next user, so it is worth asking.
      if (picked == null && (candidates != null || !countsOnlyKnown())) {
        picked = pick.apply(choice);
      }
      return picked == null ? null : named(picked.id(), null);
    }

    @Override
    public boolean listsItems() {
      return listed != null;
    }

    /** The zero of learnt items moves with the users who come, and a cut must not move. */
    private boolean countsOnlyKnown() {
      return settings.promise() == Promise.CLASSIFICATION || Learning.hasMoved(settings, items);
    }

    private static ItemPool leastKnown(Choice choice, SplittableRandom lot) {
      return (merit, count, group, allowed) -> {
        CatalogItem drawn =
            choice.leastKnown(item -> ItemPool.inGroup(item, group) && allowed.test(item), lot);
        return drawn == null ? List.of() : List.of(drawn);
      };
    }
  }
}
