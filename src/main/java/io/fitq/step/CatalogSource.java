package io.fitq.step;

import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPool;
import io.fitq.user.Question;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Items whose curves the catalog fixes. */
record CatalogSource(Catalog catalog) implements ItemSource {
  @Override
  public @Nullable Question named(String itemId, @Nullable Double difficulty, Description tags) {
    Question found = Question.of(catalog, itemId);
    return found == null ? null : found.tagged(tags);
  }

  @Override
  public List<String> ids() {
    return catalog.ids();
  }

  @Override
  public ItemPool listed() {
    return ItemPool.of(catalog);
  }

  @Override
  public Belief difficulty(String itemId) {
    return new Belief(Objects.requireNonNull(catalog.get(itemId)).item().difficulty(), 0);
  }

  @Override
  public @Nullable Question choose(
      @Nullable List<String> candidates,
      Function<ItemPool, @Nullable CatalogItem> pick,
      long seed) {
    ItemPool pool =
        candidates == null
            ? listed()
            : ItemPool.of(
                candidates.stream().distinct().map(catalog::get).filter(Objects::nonNull).toList());
    CatalogItem picked = pick.apply(pool);
    return picked == null ? null : Question.of(catalog, picked.id());
  }

  @Override
  public boolean listsItems() {
    return true;
  }
}
