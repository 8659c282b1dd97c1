package io.fitq.selection;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Item;
import org.jspecify.annotations.Nullable;

/**
 * A row of a catalog as its author wrote it, which may leave the item's curve open.
 *
 * @param slope a, or null if the row gives none
 * @param difficulty b, or null if the row gives none: the item is then to be learnt
 * @param slopeError the standard error of a, if the row gives one
 * @param difficultyError the standard error of b, if the row gives one: where items are learnt, the
 *     row is then a starting belief
 * @param vector how it appeals to each hidden taste, if the row says
 */
public record ListedItem(
    String id,
    @Nullable Double slope,
    @Nullable Double difficulty,
    double floor,
    double ceiling,
    @Nullable Double slopeError,
    @Nullable Double difficultyError,
    @Nullable String group,
    Description description,
    Beliefs vector) {
  /** Throws {@link IllegalArgumentException}, naming the parameter, if one is out of bounds. */
  public ListedItem {
    Item.check(slope == null ? 1 : slope, difficulty == null ? 0 : difficulty, floor, ceiling);
    requireError("se_a", slopeError);
    requireError("se_b", difficultyError);
  }

  /** Makes a row with no tags, features or vector. */
  public ListedItem(
      String id,
      @Nullable Double slope,
      @Nullable Double difficulty,
      double floor,
      double ceiling,
      @Nullable Double slopeError,
      @Nullable Double difficultyError,
      @Nullable String group) {
    this(
        id,
        slope,
        difficulty,
        floor,
        ceiling,
        slopeError,
        difficultyError,
        group,
        Description.NONE,
        Beliefs.NONE);
  }

  /** Returns the row of an item whose curve is known. */
  public static ListedItem of(CatalogItem known) {
    Item item = known.item();
    return new ListedItem(
        known.id(),
        item.slope(),
        item.difficulty(),
        item.floor(),
        item.ceiling(),
        null,
        null,
        known.group(),
        known.description(),
        Beliefs.NONE);
  }

  /** Returns the row of an item that is wholly to be learnt. */
  public static ListedItem unknown(String id) {
    return new ListedItem(id, null, null, 0, 1, null, null, null);
  }

  /** Returns this row with other tags, features and vector. */
  public ListedItem with(Description newDescription, Beliefs newVector) {
    return new ListedItem(
        id,
        slope,
        difficulty,
        floor,
        ceiling,
        slopeError,
        difficultyError,
        group,
        newDescription,
        newVector);
  }

  /** Returns the item as it is taken where nothing is learnt, or null if it has no difficulty. */
  public @Nullable CatalogItem taken() {
    return difficulty == null
        ? null
        : new CatalogItem(id, new Item(slopeOr(1), difficulty, floor, ceiling), group, description);
  }

  /** Says whether the row fixes its item's curve: it has a difficulty with no error. */
  public boolean isKnown() {
    return difficulty != null && (difficultyError == null || difficultyError == 0);
  }

  public double slopeOr(double fallback) {
    return slope == null ? fallback : slope;
  }

  private static void requireError(String name, @Nullable Double error) {
    if (error != null && !(error >= 0 && error <= Item.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException(name + " must be from 0 to 1e9, but is " + error);
    }
  }
}
